"""Plots of a timeline, made with matplotlib."""
