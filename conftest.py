def pytest_collectstart(collector):
    # The stage's HTML holds a picture and sound, whose bytes differ between machines.
    # nbval still compares the plain text that comes with every HTML output.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
