"""What every other package stands on. Sources, errors, limits and units are at its top."""
