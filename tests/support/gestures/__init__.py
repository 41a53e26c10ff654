"""Random use of a notebook in a real browser, and what must hold after each gesture."""
