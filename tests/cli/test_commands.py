import os
import subprocess

import pytest

import spinner
from support import cli, commands_of
from support.lab import write_notebook

PROGRAM = 'createDiscs(2); print("hi"); seek(1, 2, 1000); wait(1000);'
SCRIPT = """\
1, ----- Time: 0;
1, 1-speed 0.0 0.0;
1, 1-line 2.0 1000;
1, --wait-- 1000;
1, ----- Time: 1000;
1, --end-- 999;
"""


@pytest.fixture(autouse=True)
def program(folder):
    (folder / "a.spinner").write_text(PROGRAM)


def test_the_installed_command_reads_standard_input():
    done = subprocess.run(
        ["spinner", "compile", "-"], input=PROGRAM, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, SCRIPT, "hi\n")


@pytest.mark.parametrize("arguments", [["out"], ["-o", "out"]])
def test_the_output_can_be_named_in_two_ways(arguments, folder):
    assert cli("compile", "a.spinner", *arguments) == (0, "", "hi\n")
    assert (folder / "out").read_bytes() == SCRIPT.encode()


def test_an_error_leaves_the_output_untouched(folder):
    (folder / "out").write_text("old")
    assert cli("compile", "-", "out", stdin=b"wait(1); wait(-1);")[:2] == (1, "")
    assert (folder / "out").read_text() == "old"


@pytest.mark.parametrize("output", ["a.spinner", "b.spinner"])
def test_a_program_is_never_overwritten_with_a_script(output, folder):
    (folder / "b.spinner").write_text(PROGRAM)
    assert "E601" in cli("compile", "a.spinner", output).err
    assert (folder / output).read_text() == PROGRAM


def test_check_does_not_run():
    assert cli("check", "-", stdin=b"print(1); wait(-1);") == (0, "", "")
    assert cli("check", "-", stdin=b"print(x); y := 1;").err.count("error[E201]") == 2


def test_a_notebook_runs_its_code_cells_without_the_views(folder):
    cells = ["wait(5);", "%reset", PROGRAM, "%plot\n%export side.txt\ngetTime()", "seek?"]
    write_notebook(folder / "n.ipynb", cells)
    assert cli("compile", "n.ipynb") == (0, SCRIPT, "hi\n")
    assert cli("check", "n.ipynb").status == 0
    assert not (folder / "side.txt").exists()


def test_an_error_in_a_notebook_names_its_cell(folder):
    write_notebook(folder / "n.ipynb", ["setup();", "\nseek(9, 1, 1)"])
    assert cli("compile", "n.ipynb").err.startswith("n.ipynb, cell 2:2:6: error[E501]")


def test_the_python_api():
    result = spinner.run(PROGRAM + "setSpeed(2, 3);")
    assert (result.duration, result.disc_count, result.printed) == (1000, 2, ["hi"])
    assert (result.position(1, 250), result.speed(1, 250), result.position(2, 2000)) == (0.5, 2, 3)
    assert spinner.run_file("a.spinner").script == SCRIPT
    for disc, time, code in (3, 0, "E501"), (1, -1, "E503"):
        with pytest.raises(spinner.SpinnerError) as caught:
            result.position(disc, time)
        assert caught.value.code == code


def test_text_cannot_break_out_of_its_line_in_the_script():
    result = spinner.run(
        'setup(); comment("a,b;c\\d$e""f"); setFile(1, "my bell"); setGain(1, 1e-7);'
    )
    assert commands_of(result.script) == [
        "----- a b c d e f",
        '1-readfile "my bell"',
        "1-gain 0.0000001",
    ]
    assert len(result.warnings) == 1


@pytest.mark.slow
def test_matplotlibs_settings_change_no_plot_and_an_unreadable_file_of_them_is_named(folder):
    def render(**settings):
        command = ["spinner", "render", "a.spinner", "-o", "a.png"]
        return subprocess.run(command, capture_output=True, text=True, env=os.environ | settings)

    render()
    usual = (folder / "a.png").read_bytes()
    (folder / "matplotlibrc").write_text("text.usetex: True\ntext.color: white\n")
    assert render(MPLBACKEND="Qt4Agg").returncode == 0
    assert (folder / "a.png").read_bytes() == usual
    (folder / "matplotlibrc").write_bytes(b"# caf\xe9\n")
    assert "error[E601]: matplotlib cannot read the file `matplotlibrc`" in render().stderr
