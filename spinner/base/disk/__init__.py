"""Finding, reading and writing files, and the record of what was read."""
