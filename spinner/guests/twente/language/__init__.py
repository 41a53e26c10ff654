"""The compiler: text is parsed, checked, and turned into SprIL."""
