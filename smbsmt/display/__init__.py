"""HTML, SVG and LaTeX. An answer describes its own card with these pieces."""
