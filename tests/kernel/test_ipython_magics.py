"""`%load_ext spinner_kernel`, on a real Python kernel."""

import ast

import pytest
from jupyter_client.manager import start_new_kernel

import spinner
from spinner.base.display.widgets import WIDGET_VIEW
from support.notebooks import PATIENCE, KernelNotebook


class PythonNotebook(KernelNotebook):
    def __init__(self, folder):
        self.manager, self.client = start_new_kernel(PATIENCE, "python3", cwd=str(folder))

    def cell(self, code, id=None, **metadata):
        return self.ok(f"%%spinner\n{code}", id, **metadata)

    def scene(self, attribute, **metadata):
        return ast.literal_eval(self.ok(f"scene = %spinner\nscene.{attribute}", **metadata).value)


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    with PythonNotebook(tmp_path_factory.mktemp("python")) as notebook:
        yield notebook


@pytest.fixture
def python(started):
    started.ok("%reload_ext spinner_kernel")
    return started


def test_cells_make_one_scene_with_plots_values_and_the_stage(python):
    first = python.cell("createDiscs(2); seek(1, 2, 1000); wait(1000); print('{1} $x');")
    assert (first.out, len(first.pictures)) == ("{1} $x\n", 1)
    assert python.cell("getPosition(1)").shown == "2"
    assert "spinner-stage" in python.cell("%play --mute").displays[-1]["text/html"]
    assert python.scene("position(1, 250)") == 0.5
    assert python.scene("script") == spinner.run("createDiscs(2);seek(1,2,1000);wait(1000);").script


@pytest.mark.parametrize("colab", [False, True])
def test_running_a_cell_again_replaces_it(python, colab):
    for id, code in ("a", "double n := 1;"), ("b", "wait(n); print(n);"), ("a", "double n := 7;"):
        python.cell(code, **({"colab": {"cell_id": id}} if colab else {"id": id}))
    assert (python.scene("duration"), python.scene("printed")) == (7, ["7"])


def test_a_cell_that_is_deleted_or_turns_into_python_leaves_the_scene(python):
    for id, time in ("a", 1), ("b", 10), ("c", 100):
        python.cell(f"wait({time});", id)
    python.ok("1 + 1", "b")
    assert python.scene("duration") == 101
    assert python.scene("duration", deletedCells=["c"]) == 1


def test_python_code_can_add_several_cells_and_replace_them(python):
    for count in 3, 2:
        loop = f"for n in range({count}): get_ipython().run_cell_magic('spinner', '', 'wait(5);')"
        python.ok(loop, "a")
        assert python.scene("duration") == 5 * count


def test_an_error_fails_the_cell_with_its_report_alone(python):
    answer = python.run("%%spinner\nwait(1);\nwiat(2);")
    count = next(c["execution_count"] for kind, c in answer.messages if kind == "execute_input")
    assert answer.error.startswith(f"cell[{count}]:3:1: error[E301]")
    assert "Traceback" not in answer.error
    assert python.scene("duration") == 0
    assert "stands alone" in python.run("%%spinner wait(1);\nwait(1);").err


def test_an_interrupt_stops_the_cell_and_leaves_pythons_handler(python):
    python.ok("import signal; before = signal.getsignal(signal.SIGINT)")
    request = python.start("%%spinner\n%limit steps 1e15\nprint(1); while (true) { }")
    for kind, _ in python.messages(request):
        if kind == "stream":
            break
    python.manager.interrupt_kernel()
    assert python.finish(request).error.startswith("Interrupted. The scene is as it was.")
    same = "get_ipython().run_cell_magic('spinner', '', '1'); signal.getsignal(2) is before"
    assert python.ok(same).value == "True"


def test_a_slider_redraws_the_preview(python):
    shown = python.cell("double N := 2; createDiscs(1); wait(N);\n%interact N=1:9")
    assert any(WIDGET_VIEW in data for data in shown.displays)
    opened = [content for kind, content in shown.messages if kind == "comm_open"]
    slider = next(c for c in opened if c["data"]["state"]["_model_name"] == "FloatSliderModel")
    data = {"method": "update", "state": {"value": 7}, "buffer_paths": []}
    request = python.send("comm_msg", {"comm_id": slider["comm_id"], "data": data})
    assert "double N := 7;" in str(list(python.messages(request)))


def test_help_and_loading_use_the_front_ends_own_ways(python):
    assert "seek(" in python.cell("seek?").payloads[0]["data"]["text/plain"]
    python.ok("open('a.spinner', 'w').write('wait(1);')")
    assert python.cell("%load a.spinner").payloads[0]["text"] == "%%spinner\nwait(1);"


def test_a_result_shows_itself(python):
    answer = python.ok("import spinner; spinner.run('createDiscs(2); wait(1500);')")
    (data,) = (content["data"] for kind, content in answer.messages if kind == "execute_result")
    assert data["text/plain"] == "<spinner.Result: 2 discs, 1.5 s>"
    assert data["image/png"].startswith("iVBOR")
    assert python.ok("%spinner").value == "<spinner.Result: 0 discs, 0 s>"


def test_a_guest_between_two_cells_leaves_the_scene_whole(python):
    for code in "createDiscs(1); wait(3);", "%%twente\n@Threaded(1) class main { }", "wait(4);":
        python.cell(code)
    assert (python.scene("duration"), python.scene("disc_count")) == (7, 1)


def test_a_cell_that_only_looks_and_fails_now_does_not_spoil_the_scene(python):
    for id, code in ("a", "double x;"), ("b", "print(x);"), ("a", "double y; wait(2);"):
        python.cell(code, id)
    assert python.scene("script") == python.cell("%script").out
