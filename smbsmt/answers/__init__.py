"""The base of every row of output, the row of one statement, and reports of many rows."""
