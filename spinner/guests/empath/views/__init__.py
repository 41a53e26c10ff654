"""A creature as pictures and as a panel. These need matplotlib and ipywidgets."""
