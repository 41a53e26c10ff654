"""PyAV is optional, because it is large. It makes video, and reads the less usual recordings."""

from importlib import import_module

from spinner.base.background_import import finish_import

HOW_TO_INSTALL = (
    'PyAV comes with the extra `video`: in the project folder, run pip install ".[video]"'
)


def has_pyav() -> bool:
    """Say whether `import av` works, after which it is also safe from interrupts."""
    finish_import("av")
    try:
        import_module("av")
    except ImportError:
        return False
    return True
