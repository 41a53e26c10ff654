"""Three other teaching languages. `table` is all that SPINNER's own code knows of them."""
