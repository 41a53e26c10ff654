"""Checks that `pip install ".[lab]"` needs no compiler on Windows or macOS. It asks the index.

pip cannot pretend to be on another system, so uv stands in for it. Both take the newest version
that is allowed, also if it has no wheel. So refusing source archives must change nothing.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from importlib.metadata import requires
from typing import NamedTuple

from packaging.requirements import Requirement

_PYTHONS = ("3.11", "3.12", "3.13", "3.14")


class System(NamedTuple):
    name: str
    #: The machine as Python names it, and the system as uv does.
    machine: str
    target: str
    macos: int = 0
    pythons: tuple[str, ...] = _PYTHONS


# No PyYAML has a wheel for Python 3.11 on ARM Windows, and no PyAV for 3.14 on an ARM macOS 12.
_SYSTEMS = [
    System("Windows", "AMD64", "x86_64-pc-windows-msvc"),
    System("Windows on ARM", "ARM64", "aarch64-pc-windows-msvc", pythons=_PYTHONS[1:]),
    System("macOS 12 on Apple Silicon", "arm64", "aarch64-apple-darwin", 12, _PYTHONS[:-1]),
    *(System(f"macOS {n} on Apple Silicon", "arm64", "aarch64-apple-darwin", n) for n in (13, 14)),
    *(System(f"macOS {n} on Intel", "x86_64", "x86_64-apple-darwin", n) for n in (12, 15)),
]


def requirements_on(system: System) -> Iterator[str]:
    facts = {
        "extra": "lab",
        "sys_platform": "darwin" if system.macos else "win32",
        "platform_machine": system.machine,
        "platform_version": f"Darwin Kernel Version {system.macos + 9}.0" if system.macos else "10",
    }
    for each in map(Requirement, requires("spinner-kernel") or []):
        if not each.marker or each.marker.evaluate(facts):
            yield f"{each.name}{each.specifier}"


def chosen(system: System, python: str, *options: str) -> set[str]:
    command = ["uv", "pip", "compile", "-", "--quiet", "--no-header", "--no-annotate", *options]
    command += [f"--python-version={python}", f"--python-platform={system.target}"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": f"{system.macos}.0"}
    wanted = "\n".join(requirements_on(system))
    return set(subprocess.check_output(command, input=wanted, env=environment, text=True).split())


needs_compiler = False
for system in _SYSTEMS:
    for python in system.pythons:
        built = chosen(system, python) - chosen(system, python, "--only-binary=:all:")
        print(f"{system.name}, Python {python}: {' '.join(sorted(built)) or 'all are wheels'}")
        needs_compiler |= bool(built)
sys.exit("Bound those named above in pyproject.toml." if needs_compiler else 0)
