"""What a notebook shows of a program and of its run."""
