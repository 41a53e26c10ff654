"""What the parsers share. `parser` and `failure` serve the guests, whose grammars read tokens."""
