"""From text to Python code: scanner, parser, checker and code generator."""
