"""A scene: an ordered list of cells with a checkpoint after each. A file is a scene of one cell."""
