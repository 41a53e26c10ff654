"""`spinner decompile`."""

from argparse import ArgumentParser, Namespace

from spinner.cli import common
from spinner.spinscript.decompiler import decompile
from spinner.spinscript.reader import read_script


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input(parser, "a SPINscript file")
    common.add_text_output(parser)


def run(options: Namespace) -> None:
    destination = common.destination_of(options)
    common.write_to(destination, [decompile(read_script(common.read_input(options)))])
