from pathlib import Path

from support import ROOT, cli


def test_the_course_is_copied_and_the_next_step_is_named():
    finished = cli("course", "my class/spin")
    assert finished.status == 0
    assert "jupyter lab 'my class/spin/01-tour.ipynb'" in finished.out
    for original in [*ROOT.glob("notebooks/*.ipynb"), ROOT / "notebooks" / "moves.spinner"]:
        assert Path("my class/spin", original.name).read_bytes() == original.read_bytes()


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
