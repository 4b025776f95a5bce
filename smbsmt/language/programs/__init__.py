"""The `.smb` front end for programs."""
