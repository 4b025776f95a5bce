"""Results as text, JSON fields, LaTeX and HTML."""
