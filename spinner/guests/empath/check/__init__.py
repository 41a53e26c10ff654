"""Finds what is wrong with a program before it runs. `program.check` is the way in."""
