"""Teaches papermill to pass parameters to a SPINNER notebook.

papermill has no entry point for translators, but it imports every engine when it starts. So this
module offers papermill's own engine under another name, and registers the translator on the way.
"""

from collections.abc import Mapping
from typing import Any

from papermill.engines import NBClientEngine
from papermill.models import Parameter
from papermill.translators import papermill_translators

from spinner.base.source import shorten

Engine = NBClientEngine


class Translator:
    """It imports the language only when it is used, as most notebooks are in another."""

    @staticmethod
    def codify(parameters: Mapping[object, object], comment: str = "Parameters") -> str:
        from spinner_kernel.parameters import declaration

        lines = [declaration(str(name), value) for name, value in parameters.items()]
        return "\n".join([f"// {shorten(comment)}", *lines, ""])

    @staticmethod
    def inspect(parameters_cell: Any) -> list[Any]:
        from spinner_kernel.parameters import offered_by

        return [Parameter(*each) for each in offered_by(parameters_cell["source"])]


papermill_translators.register("spinner", Translator)
