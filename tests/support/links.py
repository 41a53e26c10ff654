"""Finds the links that lead nowhere in a copy of the course."""

import re

import nbformat


def dead_links(folder):
    """Return the name of each page with such a link, and the link."""
    texts = {path: path.read_text(encoding="utf-8") for path in folder.rglob("*.md")}
    for path in folder.rglob("*.ipynb"):
        cells = nbformat.read(path, 4).cells
        texts[path] = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return [
        (path.name, link)
        for path, text in texts.items()
        for link in re.findall(r'(?:]\(|src=")([^)"#]+)', text)
        if "://" not in link and not (path.parent / link).exists()
    ]
