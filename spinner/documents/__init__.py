"""Makes a scene from a file: a program or a notebook."""
