import subprocess
import sys
import tarfile
import tomllib
import zipfile

from hatchling.build import build_sdist, build_wheel
from packaging.requirements import Requirement

import spinner
from support import ROOT


def test_a_wheel_from_the_sdist_holds_the_code_the_course_and_the_licence(folder, monkeypatch):
    monkeypatch.chdir(ROOT)
    with tarfile.open(folder / build_sdist(str(folder))) as sdist:
        sdist.extractall(folder / "source", filter="data")
    (source,) = (folder / "source").iterdir()
    (source / "notebooks" / "tour.wav").write_bytes(b"what a lesson exported")
    monkeypatch.chdir(source)
    with zipfile.ZipFile(folder / build_wheel(str(folder))) as wheel:
        names = {name.partition(".data/data/")[2] or name for name in wheel.namelist()}
        wheel.extractall(folder / "site")
    files = (path for path in ROOT.glob("spinner*/**/*.*") if path.suffix != ".pyc")
    assert {path.relative_to(ROOT).as_posix() for path in files} <= names
    assert "share/jupyter/kernels/spinner/kernel.json" in names
    assert "share/jupyter/labextensions/spinner-kernel/static/remoteEntry.js" in names
    assert not any(name.endswith("tour.wav") for name in names)

    (info,) = (folder / "site").glob("*.dist-info")
    assert "License-Expression: BSD-3-Clause" in (info / "METADATA").read_text()
    assert "the spinner-kernel contributors" in (info / "licenses" / "LICENSE").read_text()

    command = [sys.executable, "-m", "spinner", "course", folder / "course"]
    subprocess.run(command, cwd=folder / "site", check=True, capture_output=True)
    copied = {path.name for path in (folder / "course").iterdir()}
    assert {"moves.spinner", *(path.name for path in ROOT.glob("notebooks/*.ipynb"))} <= copied


def test_colabs_own_packages_are_new_enough():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = {each.name: each.specifier for each in map(Requirement, project["dependencies"])}
    assert "6.17.1" in wanted["ipykernel"]
    assert "7.7.1" in wanted["ipywidgets"]


def test_the_version_is_the_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert spinner.__version__ == project["version"]


def test_compiling_imports_nothing_heavy():
    code = "import sys, spinner.cli.compile; spinner.run('wait(1);'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert {"parsimonious", "numpy", "matplotlib", "ipykernel"} & set(loaded.split()) == {
        "parsimonious"
    }
