"""A long run of each guest language."""
