"""Finds the size statements in users' own Agda files, without running Agda.

literate → words → offside → outline give the declarations, by Agda's own rules. The reader walks them and those of
the imports, and has each type read in its surroundings. Whatever is not understood is skipped, never guessed.
"""
