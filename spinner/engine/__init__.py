"""Runs cells: it joins the language to the runtime, keeps checkpoints, and explains failures."""
