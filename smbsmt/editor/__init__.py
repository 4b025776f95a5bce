"""Running Agda on a user's file: its holes, its definitions, and edits to it."""
