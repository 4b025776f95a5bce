"""The trusted code: it checks evidence, and imports nothing from search."""
