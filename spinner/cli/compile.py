"""`spinner compile`."""

from argparse import ArgumentParser, Namespace

from spinner.base.disk.kinds import SCRIPT
from spinner.base.display.terminal import write_result
from spinner.cli import common
from spinner.spinscript.writer import write_script
from spinner.views.export import export, warn_of_typos
from spinner.views.options import Selection


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input(parser, "a program or a notebook")
    common.add_text_output(parser)
    common.add_limits(parser)


def run(options: Namespace) -> None:
    destination = common.destination_of(options, SCRIPT)
    source = common.read_input(options)
    timeline = common.run_scene(options, source, is_watched=False)
    context = common.context_for(source)
    if destination:
        export(timeline, destination, Selection(), context)
    else:
        warn_of_typos(timeline, context)
        write_result(write_script(timeline))
