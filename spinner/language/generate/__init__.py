"""The third phase: from the checked tree to Python code."""
