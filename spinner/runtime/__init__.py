"""What compiled SPINNER code runs on: values, built-ins, the simulator and the scheduler."""
