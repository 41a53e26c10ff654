import subprocess
import sys
import tomllib
import zipfile

from hatchling.build import build_wheel

import spinner
from support import ROOT


def test_the_wheel_holds_every_file_and_registers_kernel_and_extension(folder, monkeypatch):
    monkeypatch.chdir(ROOT)
    with zipfile.ZipFile(folder / build_wheel(str(folder))) as wheel:
        names = {name.partition(".data/data/")[2] or name for name in wheel.namelist()}
    files = (path for path in ROOT.glob("spinner*/**/*.*") if path.suffix != ".pyc")
    assert {path.relative_to(ROOT).as_posix() for path in files} <= names
    assert "share/jupyter/kernels/spinner/kernel.json" in names
    assert "share/jupyter/labextensions/spinner-kernel/static/remoteEntry.js" in names


def test_the_version_is_the_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert spinner.__version__ == project["version"]


def test_compiling_imports_nothing_heavy():
    code = "import sys, spinner.cli.compile; spinner.run('wait(1);'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert {"parsimonious", "numpy", "matplotlib", "ipykernel"} & set(loaded.split()) == {
        "parsimonious"
    }
