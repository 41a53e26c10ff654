"""The extension's lists of words are the parsers' own, and its hashes never change."""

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


def test_the_hashes_in_saved_notebooks_keep_their_meaning():
    module = (ROOT / "spinner_kernel/labextension/modules/records.js").as_uri()
    script = f"""const {{ CodeHashes, hashOfCode }} = await import({json.dumps(module)});
        const codes = [hashOfCode("wait(5);"), hashOfCode(" "), hashOfCode("é🎵", ["a", "b"]), ""];
        console.log(...codes, new CodeHashes(codes).above(3))"""
    printed = subprocess.run(["deno", "eval", script], capture_output=True, text=True).stdout
    assert printed.split() == ["3bf6f57f8ace6b2b", "81b880a30d729fec", "95ca1dfcd9871bf3"]
