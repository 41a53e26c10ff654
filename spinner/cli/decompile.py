"""`spinner decompile`."""

from argparse import ArgumentParser, Namespace

from spinner.base.disk.kinds import PROGRAM
from spinner.base.disk.writing import Content, write_text
from spinner.base.display.terminal import write_result
from spinner.cli import common
from spinner.spinscript.decompiler import decompile
from spinner.spinscript.reader import read_script
from spinner.views.export import inputs_of


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input(parser, "a SPINscript file")
    common.add_text_output(parser)


def run(options: Namespace) -> None:
    destination = common.destination_of(options, PROGRAM)
    source = common.read_input(options)
    timeline = read_script(source)
    if destination:
        inputs = inputs_of(timeline, common.context_for(source), destination)
        write_text(destination, [decompile(timeline)], inputs, Content(PROGRAM))
    else:
        write_result([decompile(timeline)])
