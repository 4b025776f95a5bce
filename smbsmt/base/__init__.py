"""What every other part may use: limits, deadlines, walks over graphs, and pieces of text."""

VERSION = "0.1.0"
