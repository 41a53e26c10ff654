"""What every other package stands on: sources, errors, files, limits and units."""
