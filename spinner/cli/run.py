"""`spinner run`."""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Sequence

from spinner.base.arguments import Arguments, Option
from spinner.base.diagnostics import error
from spinner.base.disk.files import read_source
from spinner.base.disk.paths import user_path
from spinner.guests.table import GUESTS

_ENDINGS = " ".join(ending for guest in GUESTS for ending in guest.endings)


class _KeepInOrder(Action):
    def __call__(
        self,
        parser: ArgumentParser,
        options: Namespace,
        value: str | Sequence[str] | None,
        flag: str | None = None,
    ) -> None:
        options.pairs = [*options.pairs, (self.option_strings[0], value or "")]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=f"a program that ends in {_ENDINGS}")
    parser.set_defaults(pairs=[])
    uses: dict[str, dict[str, Option]] = {}
    for guest in GUESTS:
        for flag, option in guest.file_options.items():
            uses.setdefault(flag, {})[guest.name] = option
    for flag, by_guest in uses.items():
        value = next(iter(by_guest.values())).value
        summaries = {option.help: name for name, option in by_guest.items()}
        summary = "; ".join(
            text if len(summaries) < len(by_guest) else f"{name}: {text}"
            for text, name in summaries.items()
        )
        count = None if value else 0
        parser.add_argument(flag, action=_KeepInOrder, nargs=count, metavar=value, help=summary)


def run(options: Namespace) -> None:
    path = user_path(options.file)
    guest = next((each for each in GUESTS if path.suffix.lower() in each.endings), None)
    if not guest:
        hint = f"`run` takes {_ENDINGS}. For a SPINNER program, use `spinner compile`."
        raise error("E601", f"cannot tell the language of `{path}` from its ending", hint=hint)
    for flag, _ in options.pairs:
        if flag not in guest.file_options:
            hint = f"Its options are {', '.join(guest.file_options)}."
            raise error("E100", f"a {path.suffix} file takes no option `{flag}`", hint=hint)
    guest.run_file(read_source(path), Arguments([], options.pairs))
