"""Text to tree for the guest languages. `parser.Parser` is the way in."""
