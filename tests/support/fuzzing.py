"""Fuzz targets: any exception but a SpinnerError is a fault.

For a long run, install atheris: `python tests/support/fuzzing.py TARGET -max_total_time=300`.
"""

import contextlib
import random
import re
import sys
import tomllib
from pathlib import Path

LANGUAGE = Path(__file__).parents[1] / "language"
_TOKEN = re.compile(r"\w+|:=|\|\||\s+|.")
_ODD_TOKENS = [
    "null",
    "all",
    "1e999",
    "-1",
    "0",
    "\x00",
    "“",
    "²",
    "\n%",
    "\ud800",
    "9" * 400,
    "[]",
    *(" any ", " in ", " text ", "{}", "{{1}, {}}", '"a"'),
    *('"C#9:0 ~:.5 x:99"', ":", "#", "~"),
]


def program(text):
    from spinner.base.diagnostics import SpinnerError
    from spinner.base.display.output import Output
    from spinner.base.limits import Limits
    from spinner.base.source import Source
    from spinner.engine.machine import Machine
    from spinner.magics import MAGICS
    from spinner.scene.cell import Cell
    from spinner.scene.log import Log
    from spinner.scene.place import known_names
    from spinner.scene.walk import Walk
    from spinner.spinscript.writer import write_script
    from spinner_kernel import editor

    walk = Walk(Machine(Limits(length=3000, commands=500, steps=500)))
    log = Log(walk)
    try:
        log.run(Cell(Source("fuzz", text.replace("%limit", "")), MAGICS), Output())
        list(write_script(walk.timeline(walk.through(log.lineup.cells))))
    except SpinnerError as failure:
        str(failure).encode()
    names = known_names(walk, log.lineup.cells)
    editor.complete(text[: len(text) // 2], text, names)
    editor.inspect(text, len(text) // 2, names)


def magic(text):
    from spinner.base.diagnostics import SpinnerError
    from spinner.base.limits import Limits
    from spinner.base.source import Source, Span
    from spinner.base.units import with_limit
    from spinner.magics import MAGICS
    from spinner.scene.magic import read_magic
    from spinner.views.options import select

    source = Source("fuzz", "%" + text.removeprefix("%"))
    with contextlib.suppress(SpinnerError):
        parsed = read_magic(Span(source, 0, len(source.line_text(1))), MAGICS)
        if parsed.magic.name == "limit" and len(parsed.words) == 2:
            with_limit(Limits(), *parsed.words)
        select(parsed.words, parsed.options)


def script(text):
    import spinner
    from spinner.base.source import Source
    from spinner.spinscript.decompiler import decompile
    from spinner.spinscript.reader import read_script

    try:
        decompiled = decompile(read_script(Source("fuzz", text)))
    except spinner.SpinnerError:
        return
    try:
        spinner.run(decompiled)
    except spinner.SpinnerError as failure:
        assert failure.code in ("E503", "E506"), decompiled


def seeds(target):
    if target is magic:
        return [
            "%plot speed gain --discs 1,3-5 --from 1.5s --to=2:30 --save 'a b.png'",
            '%export "x.csv" --step 1e2 --mute // c',
            "%limit steps 5_000",
        ]
    if target is script:
        return [
            "1, ----- Time: 0;\n1, all-line 4. 1e3 .5 99.5;\n1, --wait-- 20.5;\n1, 2-speed 1 5;\n",
            '3, 1-readfile "a b";\n1, sub-send 1; 1, --- hi;\n1, 7-line 1 0;\n1, --end-- 999;',
        ]
    cases = {}
    for name in "cases.toml", "additions.toml":
        cases |= tomllib.loads((LANGUAGE / name).read_text(encoding="utf-8"))
    files = sorted(LANGUAGE.glob("programs/*/*.spinner"))
    return [case["source"] for case in cases.values()] + [path.read_text("utf-8") for path in files]


def mutations(texts, count, seed=0):
    """Yield the texts with a few tokens replaced, added or removed."""
    chance = random.Random(seed)
    samples = [_TOKEN.findall(text) for text in texts]
    for _ in range(count):
        tokens = chance.choice(samples).copy()
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(tokens) + 1)
            new = chance.choice(
                chance.choice([_ODD_TOKENS, tokens or [""], *chance.sample(samples, 2)])
            )
            tokens[place : place + chance.choice([0, 1, 1, 1, 3])] = [new] * chance.choice(
                [0, 1, 1, 1]
            )
        yield "".join(tokens)


if __name__ == "__main__":
    import tempfile

    import atheris

    chosen = {"program": program, "magic": magic, "script": script}[sys.argv.pop(1)]
    with tempfile.TemporaryDirectory() as corpus:
        with atheris.instrument_imports(include=["spinner", "spinner_kernel"]):
            for number, text in enumerate(seeds(chosen)):
                Path(corpus, str(number)).write_text(text, encoding="utf-8")
                chosen(text)
        atheris.Setup([*sys.argv, corpus], lambda data: chosen(data.decode(errors="replace")))
        atheris.Fuzz()
