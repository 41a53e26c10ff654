"""Looks inside a scene by running its cells again, with probes."""
