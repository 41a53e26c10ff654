"""The installed kernel, through a real Jupyter client."""

import re
import time

import jupyter_kernel_test
import pytest

import spinner
from support import SHARED_2003, cli, commands_of, needs_2003
from support.notebooks import KernelNotebook

ENDLESS = "setGain(master, 0.5); x := 2;\n%limit steps 1e15\nprint(x); while (true) { x++; }"


@pytest.mark.slow
class TestJupyterKernelTest(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "spinner"
    file_extension = ".spinner"
    code_hello_world = 'print("hello, world");'
    code_stderr = "setGain(master, 2);"
    completion_samples = ({"text": "getPos", "matches": {"getPosition"}},)
    complete_code_samples = ("1 + 1", "wait(1);", "%plot")
    incomplete_code_samples = ("while (true) {", "seek(1,")
    invalid_code_samples = ("1 +* 2", "}")
    code_page_something = "seek?"
    code_generate_error = "1 / 0"
    code_execute_result = ({"code": "6 * 7", "result": "42"}, {"code": "1 < 2", "result": "true"})
    code_display_data = ({"code": "%plot", "mime": "image/png"},)
    code_history_pattern = "6 *"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "seek"
    test_clear_output = None  # Nothing in SPINNER clears a cell's output.

    def execute_helper(self, *arguments, **options):
        """Leave out the line of progress, which a cell shows only on a slow machine."""
        reply, messages = super().execute_helper(*arguments, **options)
        return reply, [each for each in messages if "transient" not in each["content"]]


@needs_2003
def test_cue01_in_cells_plots_and_exports_the_script_of_2003(kernel, folder):
    program = SHARED_2003 / "programs" / "cue01.spinner"
    cells = re.split(r"(?<=;)\n+(?=[a-zA-Z{])", program.read_text())
    assert len(cells) > 2
    for cell in cells:
        kernel.ok(cell)
    assert "6 discs" in kernel.ok("%plot").shown
    kernel.ok("%export cue.txt")
    assert (folder / "cue.txt").read_bytes() == cli("compile", program).out.encode()
    ours, theirs = (
        [line for line in commands_of(path.read_text().strip()) if "-speed 0.0 0.0" not in line]
        for path in (folder / "cue.txt", program.with_suffix(".out2003"))
    )
    assert ours == theirs


def test_the_first_cell_shows_nothing_of_the_kernels_start(kernel):
    kinds = [
        kind for kind, content in kernel.ok("double x;").messages if "transient" not in content
    ]
    assert kinds == ["status", "execute_input"]


def test_each_front_ends_cell_ids_are_understood(kernel):
    kernel.ok("wait(1);", "lab")
    kernel.ok("wait(10);", "lab")
    kernel.ok("wait(2);", colab={"cell_id": "c"})
    kernel.ok("wait(200);", colab={"cell_id": "c"})
    assert kernel.ok("getTime()").value == "210"
    assert kernel.ok("getTime()", "new", deletedCells=["lab"]).value == "200"
    assert kernel.ok("getTime()", "new", cellOrder=["new", "c"]).value == "0"
    assert kernel.ok("getTime()", cellOrder=5, deletedCells=[{}], colab=1).value == "200"


def test_print_streams_progress_shows_and_an_interrupt_changes_nothing(kernel):
    kernel.ok("double x := 1; wait(1500);")
    request = kernel.start(ENDLESS)
    awaited = {"2\n", "Working, at scene time 1.5 s"}
    for _, content in kernel.messages(request):
        awaited -= {content.get("text"), content.get("data", {}).get("text/plain")}
        if not awaited:
            break
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).error == "Interrupted. The scene is as it was."
    assert kernel.ok("x").value == "1"
    assert kernel.script() == spinner.run("wait(1500);").script


@pytest.mark.parametrize(
    "work",
    [
        "wait(1);" * 400_000,
        "wait(3600000);\n%export old.wav",
        "wait(3600000);\n%export old.gif --to 1h",
        "wait(3600000);\n" + "%plot\n" * 500,
        "wait(3600000);\n" + "%play\n" * 50,
        "waitUntil(sin(getPosition(1)) > 2);",
    ],
    ids=["parsing", "sound", "gif", "plotting", "stage", "look-ahead"],
)
def test_a_burst_of_interrupts_during_long_work_loses_nothing(kernel, folder, work):
    for name in "old.wav", "old.gif":
        (folder / name).write_text("old")
    kernel.ok("%autoplot off\nsetup(); setSpeed(all, 1);")
    before = kernel.script()
    request = kernel.start(work)
    next(kind for kind, _ in kernel.messages(request) if kind == "update_display_data")
    for _ in range(5):
        kernel.manager.interrupt_kernel()
        time.sleep(0.002)
    assert "Interrupted" in kernel.finish(request).error
    assert kernel.script() == before
    assert {path.read_text() for path in folder.iterdir()} == {"old"}
    assert kernel.ok("%plot").pictures


def test_an_interrupt_in_a_sliders_callback_shows_in_the_widget(kernel):
    kernel.ok("%limit steps 1e15\nboolean stuck; while (stuck) {}")
    opened = [c for kind, c in kernel.ok("%interact stuck").messages if kind == "comm_open"]
    box = next(c for c in opened if c["data"]["state"]["_model_name"] == "CheckboxModel")
    update = {"method": "update", "state": {"value": True}}
    messages = kernel.messages(kernel.send("comm_msg", {"comm_id": box["comm_id"], "data": update}))
    next(kind for kind, _ in messages if kind == "comm_msg")
    kernel.manager.interrupt_kernel()
    assert "Interrupted" in str(list(messages))
    assert kernel.ok("stuck").value == "false"


@pytest.mark.slow
def test_python_files_beside_the_notebook_do_no_harm(folder):
    for name in "spinner", "random", "numpy":
        (folder / f"{name}.py").write_text("raise SystemExit")
    with KernelNotebook(folder) as kernel:
        assert kernel.ok("setup(); wait(1);").pictures
