"""The second phase: names are resolved, and types and effects are found."""
