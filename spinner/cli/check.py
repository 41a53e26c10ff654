"""`spinner check`."""

from argparse import ArgumentParser, Namespace

from spinner.base.disk.documents import is_script
from spinner.base.display.terminal import Terminal
from spinner.base.limits import Limits
from spinner.cli import common
from spinner.documents.document import run_document
from spinner.engine.machine import Machine
from spinner.spinscript.reader import read_script


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input(parser, "a program, notebook or SPINscript")


def run(options: Namespace) -> None:
    source = common.read_input(options)
    if is_script(source):
        read_script(source)
    else:
        run_document(Machine(Limits(), only_checks=True), source, Terminal())
