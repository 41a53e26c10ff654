"""Empath: digital pets as nested state machines."""
