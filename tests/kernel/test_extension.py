"""The extension's lists of words are the parsers' own."""

import json
import subprocess

from spinner.guests.table import GUESTS
from spinner.language.parse.scanner import RESERVED
from support import ROOT


def test_the_extension_knows_the_reserved_words_of_each_language():
    module = (ROOT / "spinner_kernel/labextension/modules/words.js").as_uri()
    script = f"console.log(JSON.stringify(await import({json.dumps(module)})))"
    words = json.loads(subprocess.run(["deno", "eval", script], capture_output=True).stdout)
    assert set(" ".join(words["SPINNER"].values()).split()) == RESERVED | {"continue"}
    assert words["GUESTS"] == {guest.name: guest.keywords for guest in GUESTS}
