"""Runs the course notebooks and saves their outputs, small enough for a code host to show."""

import re
import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

_FOLDER = Path(__file__).parents[1] / "notebooks"
_LARGEST_STAGE = 400_000


def save(path: Path) -> None:
    notebook = nbformat.read(path, 4)
    where = {"metadata": {"path": str(path.parent)}}
    client = NotebookClient(
        notebook, record_timing=False, store_widget_state=False, resources=where
    )
    client.execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            # A progress line leaves an empty output behind.
            cell.outputs = [_slimmed(output) for output in cell.outputs if output.get("data") != {}]
    nbformat.write(notebook, path)
    print(f"{path.name}: {path.stat().st_size // 1000} kB")


def _slimmed(output: Any) -> Any:
    data = output.get("data", {})
    data.pop("application/vnd.jupyter.widget-view+json", None)  # Its first plot stays.
    if len(data.get("text/html", "")) > _LARGEST_STAGE:
        still = re.findall("<img[^>]*>", data["text/html"])[0]
        data["text/html"] = f"{still}<p>This is a still picture. Run the notebook to play it.</p>"
    return output


if __name__ == "__main__":
    for each in [*map(Path, sys.argv[1:])] or sorted(_FOLDER.glob("[0-9]*.ipynb")):
        save(each)
