"""The paper's results as `.smb` text, and the sweep that proves them."""
