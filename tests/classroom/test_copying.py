from pathlib import Path

import nbformat

from support import ROOT, cli
from support.links import dead_links

LESSONS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))


def test_the_course_is_copied_and_the_next_step_is_named():
    finished = cli("course", "my class/spin")
    assert finished.status == 0
    assert "jupyter lab 'my class/spin/01-tour.ipynb'" in finished.out
    for original in [*LESSONS, ROOT / "notebooks" / "moves.spinner"]:
        expected = original.read_bytes().replace(b"](../docs/", b"](manual/docs/")
        assert Path("my class/spin", original.name).read_bytes() == expected
    assert "has every file of the course already" in cli("course", "my class/spin").out


def test_the_whole_manual_comes_along_and_no_link_is_dead():
    assert "The manual begins at spin/manual/README.md." in cli("course", "spin").out
    pages = {path.name for path in Path("spin/manual/docs").glob("*.md")}
    assert pages == {path.name for path in ROOT.glob("docs/*.md")}
    assert dead_links(Path("spin")) == []
    Path("spin/manual/docs/vinl.md").unlink()
    assert ("11-vinl.ipynb", "manual/docs/vinl.md") in dead_links(Path("spin"))


def test_without_solutions_each_exercise_loses_its_solution_and_nothing_else_changes():
    cli("course", "whole")
    cli("course", "--no-solutions", "bare")
    for lesson in LESSONS:
        whole, bare = (nbformat.read(Path(name, lesson.name), 4) for name in ("whole", "bare"))
        exercises = [cell for cell in bare.cells if "exercise" in cell.metadata.get("tags", [])]
        assert bare.cells == [cell for cell in whole.cells if "<details>" not in cell.source]
        assert len(whole.cells) - len(bare.cells) == len(exercises)
        nbformat.validate(bare)


def test_a_users_own_files_in_a_clone_are_copied_but_not_what_lies_outside(folder, monkeypatch):
    monkeypatch.setattr("spinner.classroom.course.material_folder", lambda: folder / "clone")
    Path("clone/notebooks").mkdir(parents=True)
    Path("clone/README.md").write_text("[mine](../private.txt)")
    Path("private.txt").write_text("mine")
    own = {"broken.ipynb": b"{", "odd.ipynb": b'{"cells": [1]}', "notes.md": b"caf\xe9"}
    for name, data in own.items():
        Path("clone/notebooks", name).write_bytes(data)
    assert cli("course", "spin").status == 0
    copied = {path.name: path.read_bytes() for path in Path("spin").rglob("*.*")}
    assert copied == own | {"README.md": b"[mine](../private.txt)"}


def test_an_installation_without_its_material_says_so(pageless, monkeypatch):
    monkeypatch.setattr("spinner.base.disk.material._PLACES", ())
    assert "has lost its course and its manual" in cli("course").err
    assert "has lost its course and its manual" in pageless.fails("E505?")


def test_a_students_work_stays_and_what_is_missing_comes_back(folder):
    cli("course")
    course = folder / "spinner-course"
    (course / "01-tour.ipynb").write_text("mine")
    (course / "02-motion.ipynb").unlink()
    (course / "moves.spinner").unlink()
    (course / "moves.spinner").symlink_to(folder / "elsewhere")
    finished = cli("course")
    assert "Copied 1 file " in finished.out
    assert "Kept your own 01-tour.ipynb, moves.spinner." in finished.out
    assert (course / "01-tour.ipynb").read_text() == "mine"
    assert (course / "02-motion.ipynb").exists()
    assert not (folder / "elsewhere").exists()


def test_a_file_in_the_way_is_an_error():
    Path("notes").write_text("mine")
    assert "is a file, not a folder" in cli("course", "notes").err
    assert "cannot copy the course" in cli("course", "notes/course").err
    assert Path("notes").read_text() == "mine"
