"""Runs the command line as a process of its own."""

import gc
import sys


def main() -> int:
    # A run makes many objects that last and hardly any cycles, so collecting only costs time:
    # while importing, while running, and once more when Python exits.
    gc.disable()
    # Without `regex`, parsimonious uses Python's own `re`, and this starts an eighth sooner.
    sys.modules.setdefault("regex", None)  # type: ignore[arg-type]
    from spinner import cli
    from spinner.base.display.terminal import survive_any_encoding
    from spinner.base.own_settings import ignore_matplotlib_settings

    ignore_matplotlib_settings()
    survive_any_encoding()
    status = cli.main()
    gc.freeze()
    return status


if __name__ == "__main__":
    raise SystemExit(main())
