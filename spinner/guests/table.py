"""The one table of guest languages. A guest's own code is imported when it is first used.

The package `spinner.guests.NAME` has a module `cell` with `run_cell(GuestCell)`, and a module
`command` with `run_file(Source, Arguments)`.
"""

from collections.abc import Callable, Mapping
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from spinner.base.arguments import Arguments, Option
from spinner.base.background_import import finish_import
from spinner.base.display.output import Output
from spinner.base.source import Source, Span
from spinner.engine.machine import Machine
from spinner.guests import words

#: What a cell says when its `--expect` is met, as the exercises in SPINNER do.
PRAISE = "Well done!"


class GuestCell(NamedTuple):
    """A cell that starts with `%%NAME`."""

    arguments: Arguments
    header: Span
    #: The program: all that follows the first line.
    body: Span
    #: In the cell's open transaction, which is taken back if the guest raises.
    machine: Machine
    output: Output


class Guest(NamedTuple):
    name: str
    endings: tuple[str, ...]
    help: str
    example: str
    #: For highlighting.
    keywords: str
    #: The help on those and on its other own words.
    word_help: Mapping[str, str]
    cell_options: Mapping[str, Option]
    file_options: Mapping[str, Option]
    changes_scene: Callable[[Arguments], bool]
    #: Whether its code can call SPINNER's functions.
    calls_scene: bool = False

    @property
    def words(self) -> dict[str, str]:
        """Each of the language's own words, with its help."""
        return {word: text for key, text in self.word_help.items() for word in key.split()}

    def run_cell(self, cell: GuestCell) -> None:
        self._module("cell").run_cell(cell)

    def run_file(self, source: Source, arguments: Arguments) -> None:
        self._module("command").run_file(source, arguments)

    def _module(self, part: str) -> ModuleType:
        name = f"spinner.guests.{self.name}.{part}"
        finish_import(name)
        return import_module(name)


_LIFE = {
    "--ticks": Option("COUNT", "run this many ticks (default: 100)"),
    "--event": Option("TICK:NAME[:ARGUMENT]…", "deliver an event at a tick; it may be repeated"),
}
_CORES = {"--cores": Option("COUNT", "run a list of SprIL instructions on this many cores")}
_STEPS = {"--max-steps": Option("COUNT", "raise the limit on steps")}

GUESTS = (
    Guest(
        "empath",
        (".emp",),
        "Makes the cell a pet in Empath, which lives in a panel or conducts the discs.",
        "%%empath --ticks 3\nentity Cat { int age; function void onClockTick() { age++; } }",
        "boolean else entity event false float for function if init int label null output range "
        "return state string tick to transition trigger true void while",
        words.EMPATH,
        _LIFE | {"--every": Option("TIME", "conduct the scene, with this wait before each tick")},
        _LIFE | _STEPS,
        lambda arguments: "--every" in arguments.options,
        calls_scene=True,
    ),
    Guest(
        "vinl",
        (".vs",),
        "Makes the cell a drawing in the turtle language VINL, which can become a disc's face.",
        "%%vinl --face 1\nfor (var decimal i <- 0; i < 5; i <- i + 1) { fw 100; rt 144; }",
        "backward boolean break bw cl clear continue decimal echo else false for forward funct fw "
        "home if left lf pd pendown penup pu return right rt status true var void while",
        words.VINL,
        {
            "--face": Option("LIST", "make the drawing the face of these discs, such as 1,3-5"),
            "--expect": Option(
                "POINTS", 'check the drawing against a path, such as "300,300 300,200"'
            ),
        }
        | _STEPS,
        {
            "--trace": Option("", "also print each stroke"),
            "-o": Option("OUT", "save the drawing as .png, .svg or .gif"),
        }
        | _STEPS,
        lambda arguments: True,
    ),
    Guest(
        "twente",
        (".twente", ".spril", ".hs"),
        "Compiles the cell from the Twente language, and runs its threads on a Sprockell.",
        "%%twente\n@Threaded(2) class main { @Threaded(2) { printf(Thread.id); } }",
        "Bool False Int Local Lock Shared Thread Threaded True class else if lock main printf "
        "unlock while",
        words.TWENTE,
        _CORES
        | {
            "--input": Option("LINES", 'what the program reads, such as "3 4"'),
            "--expect": Option("NUMBERS", 'check that the program prints these, such as "9 16"'),
        }
        | _STEPS,
        _CORES | {"-o": Option("OUT", "write a Haskell program instead of running")} | _STEPS,
        lambda arguments: False,
    ),
)
