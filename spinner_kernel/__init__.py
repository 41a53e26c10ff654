"""The Jupyter kernel for SPINNER. It has no public Python API: see the package `spinner`."""
