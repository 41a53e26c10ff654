"""`%%vinl` cells in a scene."""

import base64
import io
import math

import numpy as np
import pytest
from PIL import Image

from spinner.guests.vinl.turtle import Turtle
from support import cli
from support.lab import write_notebook


def faces(notebook):
    return notebook.timeline().faces


def pixel(answer, x, y):
    return Image.open(io.BytesIO(base64.b64decode(*answer.pictures))).getpixel((x, y))


def test_a_cell_shows_its_text_and_then_the_drawing_so_far(notebook):
    notebook.ok("%%vinl\nvar decimal size <- 50; funct step(void) { fw size; } step(void); rt 90")
    answer = notebook.ok("%%vinl\nstep(void); echo size")
    assert [kind for kind, _ in answer.messages] == ["stream", "display_data"]
    assert answer.out == "The rvalue is: 50.0\n"
    assert answer.shown == (
        "A drawing of 2 strokes. The turtle is at (350.00, 250.00) with heading 0.00, "
        "and its pen is down."
    )
    assert pixel(answer, 300, 275) == pixel(answer, 325, 250) == (0, 0, 0)


def test_the_turtle_points_its_way_and_is_hollow_when_its_pen_is_up(notebook):
    down, up = notebook.ok("%%vinl\nrt 90"), notebook.ok("%%vinl\npu")
    white = (255, 255, 255)
    assert pixel(down, 300, 300) != white == pixel(up, 300, 300)
    assert pixel(up, 308, 300) != white == pixel(up, 292, 300)


def test_the_turtle_may_be_far_outside_the_picture(notebook):
    assert notebook.ok("%%vinl\nrt 7; fw 1" + "0" * 300).pictures


def test_running_a_cell_again_replaces_it_and_later_cells_follow(notebook):
    notebook.ok("%%vinl\nvar decimal size <- 10; fw size;", "a")
    notebook.ok("%%vinl --face 1\nrt 90; fw 40;", "b")
    assert "of 1 stroke." in notebook.ok("%%vinl\nvar decimal size <- 30; fw size;", "a").shown
    assert np.allclose(faces(notebook)[1], [(0, 0, 0, -0.6), (0, -0.6, 0.8, -0.6)])


def test_a_later_cell_may_declare_a_name_again_but_only_once(notebook):
    notebook.ok("%%vinl\nvar decimal x <- 1; funct f(void) { echo x; } funct g(void) { f(void); }")
    again = "%%vinl\nvar boolean x; funct f(void) { echo x = false; } g(void);"
    assert notebook.ok(again).out == "The rvalue is: true\n"
    failure = notebook.fails("%%vinl\nvar decimal x;\nvar decimal x;")
    assert f"{notebook.name(3)}:3:13: error[E204]" in failure


def test_its_names_are_apart_from_spinners(notebook):
    notebook.ok("double x := 1; double y := 1;")
    notebook.ok("%%vinl\nvar decimal x <- 2;")
    assert notebook.ok("print(x);").out == "1\n"
    assert "E201" in notebook.fails("%%vinl\necho y;")


@pytest.mark.parametrize("ending", ["fw true;", "rt 1;"], ids=["error", "interrupt"])
def test_a_cell_that_is_stopped_leaves_nothing(notebook, monkeypatch, ending):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Turtle, "left", interrupt)
    before = notebook.ok("%%vinl\nvar decimal x; fw 10;").shown
    notebook.fails(f"%%vinl --face 1\nx <- 5; cl; fw 1; pu; {ending}")
    after = notebook.ok("%%vinl\necho x")
    assert (after.out, after.shown, faces(notebook)) == ("The rvalue is: 0.0\n", before, {})


def test_exit_ends_the_cell_well_and_reset_starts_afresh(notebook):
    assert "of 1 stroke." in notebook.ok("%%vinl --face 1\nvar decimal x; fw 1; exit\nfw 1;").shown
    assert list(faces(notebook)) == [1]
    notebook.ok("%reset")
    assert "of 0 strokes" in notebook.ok("%%vinl").shown
    assert "E201" in notebook.fails("%%vinl\necho x")
    assert faces(notebook) == {}


def test_a_change_in_a_loaded_file_reaches_the_scene(notebook, folder):
    (folder / "shape.vs").write_text("fw 10;")
    notebook.ok("%%vinl --face 2\nload shape.vs")
    (folder / "shape.vs").write_text("rt 90; fw 10;")
    assert np.allclose(faces(notebook)[2], [(0, 0, 1, 0)])


def test_each_cell_has_its_own_steps(notebook):
    loop = "\nfor (var decimal i; i < 3; i <- i + 1);"
    notebook.ok("%%vinl --max-steps 3" + loop)
    notebook.ok("%%vinl --max-steps 3" + loop)
    assert "E506" in notebook.fails("%%vinl --max-steps 2" + loop)


def test_a_face_is_the_drawing_at_its_cells_end_until_another_replaces_it(notebook):
    notebook.ok("%%vinl --face 1,3-5\nfw 10;")
    notebook.ok("%%vinl --face 3\nhome; bw 20;")
    notebook.ok("%%vinl --face 4\nclear;")
    notebook.ok("%%vinl\nfw 1;")
    found = faces(notebook)
    assert sorted(found) == [1, 3, 5]
    assert np.allclose([found[1], found[5]], [(0, 0, 0, -1)])
    assert np.allclose(found[3], [(0, 0, 0, -0.5), (0, 0, 0, 1)])


@pytest.mark.parametrize(
    ("text", "reach"),
    [("fw 0", 0), ("fw 0.001", 1), ("fw {0}; rt 90; fw {0}".format("17" + "0" * 307), 1)],
    ids=["dot", "tiny", "huge"],
)
def test_a_face_of_any_size_fits(notebook, text, reach):
    notebook.ok(f"%%vinl --face 1\n{text}")
    assert math.hypot(*faces(notebook)[1][-1][2:]) == pytest.approx(reach)


def test_all_means_the_discs_that_there_are(notebook):
    refusal = notebook.fails("%%vinl --face all\nfw 1;")
    assert ("E502" in refusal, "%undo" in refusal) == (True, False)
    notebook.ok("createDiscs(2);")
    notebook.ok("%%vinl --face all\nfw 1;")
    assert sorted(faces(notebook)) == [1, 2]


@pytest.mark.parametrize(("discs", "code"), [("0", "E501"), ("one", "E503"), ("", "E307")])
def test_a_bad_list_of_discs_is_refused(notebook, discs, code):
    assert f"error[{code}]" in notebook.fails(f"%%vinl --face {discs}\nfw 1;")


def test_compiling_runs_the_cells_and_gives_the_same_script():
    scene = ["createDiscs(1); seek(1, 1, 500);", "wait(500);"]
    write_notebook("plain.ipynb", scene)
    write_notebook("drawn.ipynb", [scene[0], "%%vinl --face 1\nfw 9; echo 1", scene[1]])
    assert cli("compile", "drawn.ipynb") == (
        (0, cli("compile", "plain.ipynb").out, "The rvalue is: 1.0\n")
    )


def test_checking_runs_nothing():
    write_notebook("late.ipynb", ["%%vinl --face all\necho 1; fw 1 / 0;"])
    write_notebook("early.ipynb", ["%%vinl\nbreak;"])
    assert cli("check", "late.ipynb") == (0, "", "")
    assert "E311" in cli("check", "early.ipynb").err


CORNER = '%%vinl --expect "300,300 300,200 350,200"\n'


@pytest.mark.parametrize(
    "code",
    [
        "fw 100; rt 90; fw 50;",
        "pu; fw 100; rt 90; fw 52; pd; bw 52; lf 90; bw 30; bw 70; fw 10;",
        "fw 100; rt 90; fw 50; pu; fw 1000; pd; fw 1000000000000;",
    ],
)
def test_a_drawing_that_looks_as_expected_is_praised(pageless, code):
    assert pageless.ok(CORNER + code).out == "Well done!\n"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("fw 100; rt 90; fw 53;", "leaves the expected path, at (353, 200)"),
        ("fw 100;", "lacks a part of the expected path, at (303, 200)"),
        ("exit", "lacks a part"),
    ],
)
def test_another_drawing_fails_and_is_shown_with_the_expected_path(pageless, code, words):
    answer = pageless.run(CORNER + code)
    assert f"error[E507]: the drawing {words}" in answer.error
    assert (answer.out, pixel(answer, 325, 202)) == ("", (0xBF, 0xE0, 0xF5))


@pytest.mark.parametrize("path", ["", "1,1", "1,1 2", "1,1 601,2", "1,1 -2,2", "1,1 nan,2"])
def test_a_bad_path_is_refused(pageless, path):
    assert "Give two or more points" in pageless.fails(f'%%vinl --expect "{path}"\nfw 1;')
