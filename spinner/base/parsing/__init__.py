"""What the parsers share. `peg` and `lexemes` serve all four, and `parser` the guests."""
