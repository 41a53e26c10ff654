"""`spinner run FILE.vs`."""

from collections.abc import Iterator
from pathlib import Path

from spinner.base.arguments import Arguments
from spinner.base.diagnostics import error
from spinner.base.disk.paths import real_path, user_path
from spinner.base.disk.writing import check_destination, replacing
from spinner.base.display.terminal import write_result
from spinner.base.source import Source, Span
from spinner.guests.vinl.drawing import Line
from spinner.guests.vinl.interpreter import Interpreter
from spinner.guests.vinl.world import SavedWorld, World

_ENDINGS = (".png", ".svg", ".gif")
_PIECE = 1 << 20


def run_file(source: Source, arguments: Arguments) -> None:
    out = _destination(arguments)
    printed = bytearray()  # Held back, since a run that fails prints nothing.
    world = World(SavedWorld(), arguments, lambda line: printed.extend(f"{line}\n".encode("ascii")))
    files = [real_path(Path(source.name))]
    Interpreter(world, files.append).run(Span(source, 0, len(source.text)), files[0])
    if out:
        _save(world.turtle.sheet().lines(), out, files)
    write_result(_pieces(printed))


def _destination(arguments: Arguments) -> Path | None:
    if "-o" not in arguments.options:
        return None
    path = user_path(arguments.options["-o"])
    if path.suffix.lower() not in _ENDINGS:
        hint = f"End its name with one of {', '.join(_ENDINGS)}."
        raise error("E503", f"cannot tell which kind of picture `{path}` is", hint=hint)
    check_destination(path)
    return path


def _save(lines: list[Line], path: Path, inputs: list[Path]) -> None:
    from spinner.guests.vinl import pictures  # Only a run that saves pays for Pillow.

    encode = {".png": pictures.png, ".svg": pictures.svg, ".gif": pictures.gif}
    with replacing(path, inputs) as file:
        file.write(encode[path.suffix.lower()](lines))


def _pieces(printed: bytearray) -> Iterator[str]:
    for start in range(0, len(printed), _PIECE):
        yield printed[start : start + _PIECE].decode("ascii")
