"""VINL: a turtle that draws."""
