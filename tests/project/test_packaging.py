import importlib.metadata
import json
import subprocess
import sys
import tarfile
import tomllib
import zipfile

import pytest
from hatchling.build import build_sdist, build_wheel
from packaging.requirements import Requirement

import spinner
from support import ROOT
from support.links import dead_links


def test_a_wheel_from_the_sdist_holds_the_code_the_material_and_the_licence(folder, monkeypatch):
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
    assert dead_links(folder / "course") == []

    code = "import spinner.magics.error_codes as e; print(e.__file__, e.explain_code('E505'))"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=folder / "site", text=True)
    assert said.startswith(str(folder / "site")) and "E505: a wait that never ends" in said


def allowed_versions(name):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    return {each.name: each.specifier for each in map(Requirement, project["dependencies"])}[name]


def test_colabs_own_packages_are_new_enough():
    assert "6.17.1" in allowed_versions("ipykernel")
    assert "7.7.1" in allowed_versions("ipywidgets")


def test_no_ipykernel_that_overlooks_requests_is_allowed():
    released = ["6.31.0", "7.0.0", "7.0.1", "7.1.0", "7.2.0", "7.3.0", "7.4.0"]
    assert list(allowed_versions("ipykernel").filter(released)) == ["6.31.0", "7.4.0"]


def test_the_version_is_the_packages():
    extension = json.loads((ROOT / "spinner_kernel/labextension/package.json").read_text())
    said = subprocess.run(["spinner", "--version"], capture_output=True, text=True).stdout
    assert said.split() == ["spinner", spinner.__version__] == ["spinner", extension["version"]]


@pytest.mark.parametrize(
    ("machine", "system", "newest"),
    [
        ("arm64", "Darwin Kernel Version 21.6.0: Mon Aug 22 20:19:52 PDT 2022", "14.2.0"),
        ("arm64", "Darwin Kernel Version 22.6.0: Wed Jul  5 22:22:05 PDT 2023", "15.1.0"),
        ("arm64", "Darwin Kernel Version 23.1.0: Mon Oct  9 21:27:24 PDT 2023", "19.1.0"),
        ("x86_64", "#1 SMP PREEMPT_DYNAMIC Debian 6.1.76-1 (2024-02-01)", "19.1.0"),
    ],
)
def test_an_older_mac_gets_a_pyav_that_has_a_wheel_for_it(machine, system, newest):
    facts = {"platform_machine": machine, "platform_version": system, "extra": "lab"}
    allowed = ["14.2.0", "14.4.0", "15.1.0", "16.0.0", "19.1.0"]
    for each in map(Requirement, importlib.metadata.requires("spinner-kernel")):
        if each.name == "av" and each.marker.evaluate(facts):
            allowed = list(each.specifier.filter(allowed))
    assert allowed[-1] == newest


def test_compiling_imports_nothing_heavy():
    code = "import sys, spinner.cli.compile; spinner.run('wait(1);'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert {"parsimonious", "numpy", "matplotlib", "ipykernel"} & set(loaded.split()) == {
        "parsimonious"
    }
