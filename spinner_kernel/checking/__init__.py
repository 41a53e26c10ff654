"""Lets `pytest --nbval` tell whether a notebook still writes the script that it was saved with.

The kernel uses `record`. The other modules run in pytest's process.
"""
