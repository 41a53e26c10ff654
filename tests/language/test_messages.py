"""messages.txt keeps each source beside what the user reads. UPDATE=1 rewrites it, for review."""

import os
from pathlib import Path

from support import cli

SNAPSHOTS = Path(__file__).with_name("messages.txt")


def test_messages_are_as_reviewed():
    saved = SNAPSHOTS.read_text(encoding="utf-8")
    sources = [entry.partition("----\n")[0] for entry in saved.split("====\n")[:-1]]
    now = "".join(
        f"{each}----\n{cli('compile', '-', stdin=each.encode()).err}====\n" for each in sources
    )
    if os.environ.get("UPDATE"):
        SNAPSHOTS.write_text(now, encoding="utf-8")
    assert now == saved
