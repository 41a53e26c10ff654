"""The measurements behind docs/motion.md. `make bench` runs them."""
