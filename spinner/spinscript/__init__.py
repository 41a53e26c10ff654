"""SPINscript, the format that the installation reads."""
