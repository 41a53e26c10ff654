"""`spinner render`."""

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace

from tqdm import tqdm

from spinner.base.diagnostics import error
from spinner.base.disk.documents import is_script
from spinner.cli import common
from spinner.spinscript.reader import read_script
from spinner.views.export import ENDINGS, export, is_view
from spinner.views.options import OPTIONS, PANELS, select

_BAR = "{percentage:3.0f}% {bar} {remaining}"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input(parser, "a program, notebook or SPINscript")
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=True, help=f"its ending chooses {ENDINGS}"
    )
    for name, (value, summary) in OPTIONS.items():
        if value:
            parser.add_argument(name, metavar=value, help=summary)
        else:
            parser.add_argument(name, action="store_const", const="", help=summary)
    parser.epilog = f"For a plot, {', '.join(PANELS)} may follow FILE."
    parser.add_argument("plots", metavar="PLOT", nargs="*", help=SUPPRESS)
    common.add_limits(parser)


def run(options: Namespace) -> None:
    destination = common.destination_of(options)
    if not destination or not is_view(destination):
        hint = f"The endings are for {ENDINGS}. `compile` writes SPINscript."
        raise error("E503", f"cannot tell what to make from the name `{options.output}`", hint=hint)
    given = {name: vars(options)[name[2:].replace("-", "_")] for name in OPTIONS}
    selection = select(options.plots, {name: v for name, v in given.items() if v is not None})
    source = common.read_input(options)
    timeline = read_script(source) if is_script(source) else common.run_scene(options, source)
    with tqdm(total=1.0, delay=1, disable=None, leave=False, bar_format=_BAR) as bar:
        context = common.context_for(source)._replace(
            note=lambda note: bar.write(f"note: {note}", sys.stderr),
            progress=lambda done: bar.update(done - bar.n),
        )
        export(timeline, destination, selection, context)
