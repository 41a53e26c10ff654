"""A long run of each guest language. Each module has a `workload(scale)`."""
