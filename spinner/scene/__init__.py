"""Runs cells. A page or a log lines them up, a walk goes down them, and a step runs each."""
