"""Prints the lowest version of each dependency that an extra allows, as constraints."""

import sys
from importlib.metadata import requires

from packaging.requirements import Requirement
from packaging.version import Version

lowest: dict[str, Version] = {}
for wanted in map(Requirement, requires("spinner-kernel") or []):
    if not wanted.marker or wanted.marker.evaluate({"extra": sys.argv[1]}):
        for version in (
            Version(each.version) for each in wanted.specifier if each.operator == ">="
        ):
            lowest[wanted.name] = max(version, lowest.get(wanted.name, version))
for name, version in lowest.items():
    print(f"{name}=={version}")
