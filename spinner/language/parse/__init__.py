"""The first phase: from text to a syntax tree."""
