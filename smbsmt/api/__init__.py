"""The functions and classes that `smbsmt` exports, and the plans of work that the command line runs."""
