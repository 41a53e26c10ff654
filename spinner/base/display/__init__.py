"""Where outputs go, and the forms that both a notebook and a terminal can show."""
