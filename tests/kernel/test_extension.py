"""The extension's lists of words are the parsers' own."""

import json
import subprocess

from spinner.guests.table import GUESTS
from spinner.language.parse.scanner import RESERVED, SOFT_KEYWORDS
from support import ROOT


def test_the_extension_knows_the_reserved_words_of_each_language():
    module = (ROOT / "spinner_kernel/labextension/modules/words.js").as_uri()
    patterns = "(_, each) => each instanceof RegExp ? each.source : each"
    script = f"console.log(JSON.stringify(await import({json.dumps(module)}), {patterns}))"
    words = json.loads(subprocess.run(["deno", "eval", script], capture_output=True).stdout)
    assert set(" ".join(words["SPINNER"].values()).split()) == RESERVED | {"continue"}
    following = {word: pattern for word, (_, pattern) in words["SOFT_KEYWORDS"].items()}
    assert following == {word: f"^(?:{pattern})" for word, pattern in SOFT_KEYWORDS.items()}
    assert words["GUESTS"] == {guest.name: guest.keywords for guest in GUESTS}
