"""`jupyter nbconvert --to script` for our notebooks. Its own would lose where cells end."""

from typing import Any

from nbconvert.exporters import Exporter

from spinner.documents.joined_cells import join_cells


class ScriptExporter(Exporter):
    output_mimetype = "text/x-spinner"

    def from_notebook_node(
        self, nb: Any, resources: Any = None, **settings: Any
    ) -> tuple[Any, dict[str, Any]]:
        notebook, resources = super().from_notebook_node(nb, resources, **settings)
        resources["output_extension"] = ".spinner"
        cells = (cell for cell in notebook.cells if cell.cell_type == "code")
        return join_cells((each.source, each.metadata.get("tags", ())) for each in cells), resources
