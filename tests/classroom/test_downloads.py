"""`spinner grade` takes a class's work as it comes, and its tables go into a gradebook."""

import csv
import io
import re
import shutil
import stat
import tempfile
import zipfile
from pathlib import Path

import nbformat
import pytest

from spinner.classroom import archives
from support import cli
from support.lessons import BLANK, answered, grade, lesson_path, notebook_of, save

TURN = f'%reset\ncreateDiscs(1);\n{BLANK}\nassert(getPosition(1) = 2, "at two");'


def text_of(*cells):
    return nbformat.v4.writes(notebook_of(*cells))


RIGHT = text_of(TURN.replace(BLANK, "seek(1, 2, 0);"))
WRONG = text_of(TURN.replace(BLANK, "seek(1, 3, 0);"))
IMPORTING = text_of(TURN.replace(BLANK, 'import("mine.spinner");'))
UNRELATED = text_of("double x := 1;")


@pytest.fixture
def lesson():
    return save(notebook_of(f"!{TURN}"), "lesson/turn.ipynb")


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def results(lesson, *given):
    return {row["submission"]: row["result"] for row in grade(lesson, *given)}


def totals(lesson, *given):
    return {row["student"]: row["total"] for row in grade(lesson, *given, "--by-student")}


def test_a_notebook_is_found_under_any_name(lesson):
    names = "turn (1).ipynb", "Turn.ipynb", "turn.ipynb.json", "work/turn.ipynb", "mine.ipynb"
    write({f"class/s{number}/{name}": RIGHT for number, name in enumerate(names)})
    write({"class/s4/a.ipynb": UNRELATED, "class/__MACOSX/s0/._turn.ipynb": "\0"})
    expected = {f"class/s{number}": "solved" for number in range(len(names))}
    assert results(lesson, *sorted(Path("class").iterdir())) == expected
    assert results(lesson, "class/*") == results(lesson, "class") == expected
    assert results(lesson, "class/s4") == {"class/s4": "solved"}


def test_a_folder_with_the_whole_course_is_one_students():
    shutil.copytree(lesson_path(2).parent, "ada")
    Path("ada", lesson_path(2).name).unlink()
    notebook = answered(2)
    for cell in notebook.cells:
        cell.source = re.sub(r'"[^"]*"\);', '"übersetzt");', cell.source)
    save(notebook, "ada/mine.ipynb")
    finished = cli("grade", lesson_path(2), "ada")
    assert finished.err == "ada: 2 of 2 exercises solved\n"


def test_of_a_students_versions_the_best_counts_but_no_checkpoint(lesson):
    write({"ada/turn.ipynb": WRONG, "ada/turn-Copy1.ipynb": RIGHT, "ada/old/turn.ipynb": WRONG})
    write({"bo/turn.ipynb": WRONG, "bo/.ipynb_checkpoints/turn-checkpoint.ipynb": RIGHT})
    assert results(lesson, "ada", "bo") == {"ada": "solved", "bo": "failed"}
    assert "`ada` counts as one student" in cli("grade", lesson, "ada").err


def test_a_student_who_kept_the_lessons_name_does_not_stand_for_the_class(lesson):
    write({f"class/{name}.ipynb": WRONG for name in ("ada", "bo", "cy")})
    write({"class/turn.ipynb": RIGHT, "class/di.pdf": "%PDF-", "class/ed/notes.txt": ""})
    assert totals(lesson, "class") == {"ada": "0", "bo": "0", "cy": "0", "ed": "0", "class": "1"}
    assert "`class/di.pdf` is not a notebook" in cli("grade", lesson, "class").err


def test_a_photo_that_is_named_like_an_upload_makes_no_class_of_a_students_folder(lesson):
    write({"ada/turn.ipynb": RIGHT, "ada/IMG_20260105_101500_1.jpg": "", "bo/turn.ipynb": WRONG})
    assert results(lesson, "ada", "bo") == {"ada": "solved", "bo": "failed"}


def test_each_thing_that_a_star_finds_is_one_student_unless_it_is_a_download(lesson):
    versions = {"first.ipynb": WRONG, "second.ipynb": RIGHT}
    write({f"class/ada/{name}": text for name, text in versions.items()})
    write({"class/bo.zip": zipped(versions)})
    write({"class/late.zip": zipped({"cy_1_2345_turn.ipynb": WRONG, "di_2_2346_a.ipynb": RIGHT})})
    assert totals(lesson, "class/*") == {"ada": "1", "bo": "1", "cy": "0", "di": "1"}


def test_a_pattern_is_expanded_unless_a_file_has_that_name(lesson):
    write({"in/ada/turn.ipynb": RIGHT, "in/bo/turn.ipynb": WRONG, "in/[ab].ipynb": RIGHT})
    assert totals(lesson, "in/*/*.ipynb") == {"ada": "1", "bo": "0"}
    assert results(lesson, "in/[ab].ipynb") == {"in/[ab].ipynb": "solved"}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (["ada.ipynb", "submissions/*.ipynb"], "nothing fits the pattern `submissions/*.ipynb`"),
        (["submisions"], "`submisions` has no notebook to mark"),
        (["nowhere.zip"], "cannot unpack `nowhere.zip`: there is no such file"),
        (["cut.zip"], "cannot unpack `cut.zip`: it is damaged"),
        (["locked.zip"], "it has a password"),
        (["empty.zip"], "has no notebook to mark"),
    ],
)
def test_a_bad_download_is_an_error_that_replaces_no_file(lesson, given, words):
    whole = zipped({"ada.ipynb": RIGHT})
    locked = bytearray(whole)
    locked[whole.index(b"PK\1\2") + 8] |= 1
    write({"cut.zip": whole[:-30], "locked.zip": bytes(locked), "empty.zip": zipped({})})
    write({"marks.csv": "last week", "ada.ipynb": RIGHT})
    finished = cli("grade", lesson, *given, "-o", "marks.csv")
    assert (finished.status, words in finished.err) == (1, True), finished.err
    assert Path("marks.csv").read_text() == "last week"


MOODLE = {
    "Ada L_11_assignsubmission_file/turn (2).ipynb": IMPORTING,
    "Ada L_11_assignsubmission_file/mine.spinner": "seek(1, 2, 0);",
    "Ada L_11_assignsubmission_onlinetext/onlinetext.html": "Here it is.",
    "Bo M_12_assignsubmission_file_/turn.ipynb": WRONG,
    "Bo M_13_assignsubmission_file_turn.ipynb": RIGHT,
    "Zoe\u0308 N_14_assignsubmission_file/work.zip": zipped({"work/turn.ipynb": RIGHT}),
    "Cy O_15_assignsubmission_file/turn.pdf": "%PDF-",
}
CANVAS = {
    "lada_101_9001_turn-1.ipynb": IMPORTING,
    "lada_101_9002_mine-1.spinner": "seek(1, 2, 0);",
    "mbo_LATE_102_9003_turn.ipynb": IMPORTING,
    "ncy_103_9004_my_work.zip": zipped({"turn.ipynb": RIGHT, "other.ipynb": UNRELATED}),
}
PLAIN = {"week/ada.ipynb": RIGHT, "week/bo/turn.ipynb": WRONG, "__MACOSX/week/._ada.ipynb": "\0"}


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (MOODLE, {"Ada L": "1", "Bo M (12)": "0", "Bo M (13)": "1", "Cy O": "0", "Zoë N": "1"}),
        (CANVAS, {"lada": "1", "mbo": "0", "ncy": "1"}),
        (PLAIN, {"ada": "1", "bo": "0"}),
    ],
)
def test_a_download_is_marked_packed_or_unpacked(lesson, files, expected):
    write({"class.zip": zipped(files), **{f"class/{name}": x for name, x in files.items()}})
    for given in "class.zip", "class", "class/*":
        assert totals(lesson, given) == expected


def test_names_that_only_look_like_canvass_are_not_taken_for_one_student(lesson):
    ada, bo = "Blatt_3_481516_Ada", "Blatt_3_234200_Bo"
    write({f"class/{ada}.ipynb": RIGHT, f"class/{bo}.ipynb": WRONG, "cy/hw_1_2026_cy.ipynb": RIGHT})
    for given in "class", "class/*.ipynb":
        assert totals(lesson, given) == {ada: "1", bo: "0"}
    assert totals(lesson, "cy") == {"cy": "1"}


def test_a_notebook_from_canvas_that_is_named_keeps_its_path_in_the_table(lesson):
    write(CANVAS)
    (row,) = grade(lesson, "lada_101_9001_turn-1.ipynb")
    assert (row["submission"], row["result"]) == ("lada_101_9001_turn-1.ipynb", "solved")


def test_one_bad_upload_stops_nobody_and_is_named_as_in_the_zip(lesson):
    files = {"ada.zip": "no zip", "bo.ipynb": "{", "cy.ipynb": RIGHT}
    write({"class.zip": zipped(files)})
    assert [(row["result"], row["reason"]) for row in grade(lesson, "class.zip")] == [
        ("missing", "cannot unpack `class.zip/ada.zip`: it is damaged, or is not a zip file"),
        ("missing", "`class.zip/bo.ipynb` is damaged, or is not a notebook"),
        ("solved", ""),
    ]


def test_nothing_of_a_zip_lands_outside_the_temporary_folder(lesson, folder, monkeypatch):
    scratch = folder / "deep" / "scratch"
    scratch.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    link = zipfile.ZipInfo("cy.ipynb")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    files = {"../../ada.ipynb": RIGHT, "..\\..\\bo.ipynb": RIGHT, link: str(folder / lesson)}
    write(
        {"class.zip": zipped({**files, f"{folder}/di.ipynb": RIGHT, "é" * 200 + ".ipynb": RIGHT})}
    )
    before = set(folder.rglob("*"))
    found = results(lesson, "class.zip")
    assert set(folder.rglob("*")) == before
    assert found.pop("class.zip/cy.ipynb") == "missing"
    assert list(found.values()) == ["solved"] * 4


@pytest.mark.parametrize(("limit", "most"), [("MOST_BYTES", 50_000), ("MOST_FILES", 5)])
def test_unpacking_has_a_limit_which_also_holds_for_zips_inside(lesson, monkeypatch, limit, most):
    monkeypatch.setattr(archives, limit, most)
    large = zipped({f"{number}.wav": bytes(10_000) for number in range(6)})
    inside = zipped({"ada.zip": large, "bo.ipynb": RIGHT, "cy.ipynb": RIGHT})
    write({"large.zip": large, "class.zip": inside})
    assert "that would pass the limit" in cli("grade", lesson, "large.zip").err
    ada, bo, _ = grade(lesson, "class.zip")
    assert ("that would pass the limit" in ada["reason"], bo["result"]) == (True, "solved")


def test_a_name_that_a_mac_has_packed_keeps_its_accent(lesson):
    write(
        {
            "class.zip": zipped({"Zo__.ipynb": RIGHT, "bo.ipynb": RIGHT}).replace(
                b"Zo__", "Zoë".encode()
            )
        }
    )
    assert list(totals(lesson, "class.zip")) == ["Zoë", "bo"]


def worth(*tags):
    notebook = notebook_of(
        *(f"!%reset\nwait(1);\n{BLANK}\nassert(getTime() = {n});" for n in (2, 3, 4))
    )
    for cell, tag in zip(notebook.cells, tags, strict=False):
        cell.metadata.tags.append(tag)
    return notebook


def test_by_student_adds_up_the_points_in_a_file_for_excel():
    lesson = save(worth("points:0.1", "points:2,2"), "lesson.ipynb")
    for name, last in ("Zoë", "wait(1);\nwait(3);"), ("=bo", "wait(4);"):
        notebook = worth()
        answers = "wait(1);\nwait(1);", "wait(1);\nwait(2);", last
        for cell, answer in zip(notebook.cells, answers, strict=True):
            cell.source = cell.source.replace(f"wait(1);\n{BLANK}", answer)
        save(notebook, f"class/{name}.ipynb")
    save(worth(), "class/cy.ipynb")
    finished = cli("grade", lesson, "class", "--by-student", "-o", "marks.csv")
    assert "review exercise 3: the checks hold only as the student wrote it" in finished.err
    text = Path("marks.csv").read_text("utf-8")
    assert text.startswith("\ufeff")
    assert list(csv.reader(text[1:].splitlines())) == [
        ["student", "exercise 1", "exercise 2", "exercise 3", "total"],
        ["'=bo", "0.1", "2.2", "review", "2.3"],
        ["Zoë", "0.1", "2.2", "1", "3.3"],
        ["cy", "0", "0", "0", "0"],
    ]


@pytest.mark.parametrize("tag", ["points:many", "points:-1", "points=3", "point:"])
def test_points_that_cannot_be_read_are_an_error(tag):
    lesson = save(worth(tag), "lesson.ipynb")
    finished = cli("grade", lesson, lesson, "--by-student")
    assert (finished.status, finished.out) == (1, "")
    assert f"cell 1 has the tag `{tag}`" in finished.err
