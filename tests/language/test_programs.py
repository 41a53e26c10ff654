"""Runs the tiny programs in programs/, which say in comments what they expect, and the cases."""

import re
import tomllib
from pathlib import Path

import pytest

from support import cli

HERE = Path(__file__).parent
PROGRAMS = sorted(HERE.glob("programs/*/*.spinner"))
CASES = {
    name: case
    for file in ("cases.toml", "additions.toml")
    for name, case in tomllib.loads((HERE / file).read_text(encoding="utf-8")).items()
}


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_program(path):
    text = path.read_text(encoding="utf-8")
    printed = "".join(re.findall(r"// expect: (.*\n)", text))
    finished = cli("compile", path)
    if error := re.search(r"// error: (E\d+)", text):
        line = text.count("\n", 0, error.start()) + 1
        assert re.match(
            rf"{re.escape(f'{printed}{path}')}:{line}:\d+: error\[{error[1]}]", finished.err
        )
    else:
        assert (finished.status, finished.err) == (0, printed)


@pytest.mark.parametrize("name", CASES)
def test_case(name, folder):
    case = CASES[name]
    for file, text in {"main.spinner": case["source"], **case.get("files", {})}.items():
        (folder / file).parent.mkdir(exist_ok=True)
        (folder / file).write_text(text, encoding="utf-8")
    finished = cli("compile", "main.spinner")
    if "error" in case:
        line, code = re.search(r":(\d+):\d+: error\[(E\d+)]", finished.err).groups()
        assert (code, int(line), finished.out) == (case["error"], case.get("line", int(line)), "")
    else:
        assert finished.status == 0, finished.err
        if "script" in case:
            lines = [line[3:-1] for line in finished.out.splitlines()[1:-1]]
            assert lines == case["script"].strip().splitlines()
