"""Z3 on plain Brouwer trees, and on the SMB-trees that are built from them."""
