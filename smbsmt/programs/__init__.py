"""Data types and recursive definitions, whichever front end read them."""
