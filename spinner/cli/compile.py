"""`spinner compile`."""

from argparse import ArgumentParser, Namespace

from spinner.cli import common
from spinner.spinscript.writer import write_script
from spinner.views.export import check_destination


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input(parser, "a program or a notebook")
    common.add_text_output(parser)
    common.add_limits(parser)


def run(options: Namespace) -> None:
    destination = common.destination_of(options)
    if destination:
        check_destination(destination)
    timeline = common.run_scene(options, common.read_input(options))
    common.write_to(destination, write_script(timeline))
