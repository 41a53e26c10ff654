"""import-linter holds the layers. This holds the single files."""

from graphlib import TopologicalSorter

import grimp


def test_no_file_is_in_an_import_cycle_even_for_annotations_or_inside_a_function():
    graph = grimp.build_graph("spinner", "spinner_kernel", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # It raises on a cycle.
    assert order.index("spinner.language.tree") < order.index("spinner.engine.machine")
