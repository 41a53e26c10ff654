"""For our own processes, in which the user's settings for Python notebooks have no place."""

import os


def ignore_matplotlib_settings() -> None:
    """An old backend's name, or a file of settings that is not UTF-8, would stop its import."""
    os.environ["MPLBACKEND"] = "agg"
    os.environ["MATPLOTLIBRC"] = os.devnull
