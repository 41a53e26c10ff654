"""Stories of editing a notebook, for each thing that a front end may tell about its cells."""

import spinner
from spinner.engine.machine import Machine
from support import commands_of


def script_of(*cells):
    return spinner.run("\n".join(cells)).script


def test_without_ids_each_cell_is_appended(pageless):
    for code in "double x := 5", "wait(x)", "wait(x)":
        pageless.ok(code)
    assert pageless.ok("getTime()").value == "10"


def test_running_a_cell_again_replaces_it_and_replays_the_later_ones_silently(pageless, folder):
    pageless.ok("setup(); double x := 1;", "a")
    pageless.ok('seek(1, x, 10); wait(10); print("b");\n%export b.txt', "b")
    (folder / "b.txt").unlink()
    pageless.ok("setup(); double x := 2;", "a")
    assert pageless.script("c") == script_of("setup(); seek(1, 2, 10); wait(10);")
    assert not (folder / "b.txt").exists()


def test_run_all_costs_each_cell_once(pageless, monkeypatch):
    runs, order, run = [], list("abcde"), Machine.run
    monkeypatch.setattr(Machine, "run", lambda *arguments: runs.append(1) or run(*arguments))
    for known_order in order, order, None:
        for id in order:
            pageless.ok("wait(1);", id, order=known_order)
    pageless.ok("wait(2);", "e")
    script = pageless.script()
    assert len(runs) == 16
    assert script == script_of("wait(6);")


def test_a_failing_cell_leaves_no_trace(pageless):
    pageless.ok("setup(); double x := 1; double a[2]; void func set(double b[]) { b[1] := 5; }")
    pageless.fails("x := 2; set(a); double y; seek(1, 1, 1); wait(random() * 9); x := 1 / 0;")
    assert pageless.ok("print(x, a, getTime(), random() > 0.88)").out == "1 {null, null} 0 true\n"
    assert "E201" in pageless.fails("y")
    assert commands_of(pageless.script()) == []


def test_a_failed_rerun_keeps_the_old_version_and_views_warn(pageless):
    pageless.ok("wait(5);", "a")
    pageless.fails("wait(-5);", "a")
    for view in "%script", "%export out.txt", "%plot", "%play", "%vars":
        assert "cell[2] failed" in pageless.ok(view, "v").err
    assert pageless.script() == script_of("wait(5);")
    pageless.ok("wait(6);", "a")
    assert not pageless.ok("%script").err


def test_a_failing_replay_names_its_cell_and_exports_nothing(pageless, folder):
    pageless.ok("createDiscs(2);", "a")
    pageless.ok("seek(2, 1, 0);", "b")
    pageless.ok("createDiscs(1);", "a")
    error = pageless.fails("%export out.txt", "c")
    assert error.startswith("cell[2]:1:6: error[E501]")
    assert "while replaying cell[2]" in error
    assert not (folder / "out.txt").exists()
    assert "fails now: there is no disc 2" in pageless.ok("%scene").shown
    pageless.ok("seek(1, 1, 0);", "b")
    pageless.ok("%export out.txt", "c")


def test_with_an_order_a_looking_cell_sees_up_to_its_own_place(pageless):
    order = ["a", "look", "b"]
    pageless.ok("wait(1);", "a", order=order)
    pageless.ok("wait(10);", "b", order=order)
    assert pageless.ok("getTime()", "look", order=order).value == "1"
    assert pageless.ok("getTime()", "look", order=["a", "b", "look"]).value == "11"
    assert pageless.ok("getTime()", "look", order=["b", "look"]).value == "10"


def test_without_an_order_a_looking_cell_sees_everything(pageless):
    pageless.ok("getTime()", "look")
    pageless.ok("wait(10);", "b")
    assert pageless.ok("getTime()", "look").value == "10"


def test_without_an_order_a_declaration_moves_ahead_of_a_cell_that_needs_it(pageless):
    pageless.ok("wait(1);", "a")
    pageless.ok("double base := 20;", "b")
    pageless.ok("double func long() { return base * 2; }", "c")
    pageless.ok("wait(long());", "a")
    assert pageless.script() == script_of("wait(40);")


def test_a_cell_that_was_cut_and_pasted_stays(pageless):
    pageless.ok("wait(1);", "a")
    pageless.ok("wait(2);", "a", deleted=["a"])
    assert pageless.script() == script_of("wait(2);")


def test_the_same_type_or_signature_replaces_for_every_user(pageless):
    pageless.ok("double x := 1; void func step() { print(x); } void func go() { step(); }")
    pageless.ok("double x := 2; void func step() { wait(x); }")
    assert pageless.ok("go(); getTime()").value == "2"


def test_another_type_or_signature_hides(pageless):
    pageless.ok("double x := 1; double func f() { return x; } double func g() { return f(); }")
    pageless.ok("boolean x; double func f(double y) { return y; }")
    assert pageless.ok("print(x, g(), f(7))").out == "false 1 7\n"


def test_a_changed_import_is_read_again(pageless, folder):
    (folder / "lib.spinner").write_text("double n := 1;")
    pageless.ok('import("lib.spinner"); wait(n);', "a")
    (folder / "lib.spinner").write_text("double n := 22;")
    assert pageless.script() == script_of("wait(22);")


def test_undo_drop_move_and_reset(pageless):
    for name in "abc":
        pageless.ok(f'comment("{name}");', name)
    for magic, left in [
        ("%move 3 1", "cab"),
        ("%drop 2", "cb"),
        ("%undo", "cab"),
        ("%reset", ""),
        ("%undo", "cab"),
        ("%undo\n%undo", "ab"),
    ]:
        pageless.ok(magic)
        assert "".join(line[-1] for line in commands_of(pageless.script())) == left
    assert "no cell number 9" in pageless.fails("%drop 9")


def test_without_an_order_run_all_works_twice_across_a_reset(pageless):
    for _ in range(2):
        pageless.ok("setup(); wait(1);", "a")
        pageless.ok("%reset\nsetup(); wait(2);", "b")
    assert pageless.script() == script_of("wait(2);")
    assert "before a %reset" in pageless.ok("%scene").shown


def test_without_an_order_cells_run_after_a_lone_reset_make_the_new_scene(pageless):
    for code, id in ("wait(1);", "a"), ("wait(2);", "b"), ("%reset", "c"), ("wait(1);", "a"):
        pageless.ok(code, id)
    assert pageless.script() == script_of("wait(1);")


def test_a_limit_belongs_to_the_scene(pageless):
    assert "%limit length" in pageless.fails("wait(90000000);", "a")
    pageless.ok("%limit length 25h", "limit")
    pageless.ok("wait(90000000);", "a")
    assert "25:00:00" in pageless.ok("%limit").shown


def test_a_call_that_fits_its_function_no_more_fails_as_on_the_command_line(pageless):
    pageless.ok("void func f() { }", "a")
    pageless.ok("f();", "b")
    pageless.ok("void func f(double n) { wait(n); }", "a")
    assert "error[E307]" in pageless.fails("%script")
    pageless.ok("%drop 2")
    assert commands_of(pageless.script()) == []


def test_with_only_an_order_a_view_warns_of_the_cells_above_that_have_not_run(pageless):
    order = ["a", "b", "c", "look"]
    pageless.ok("wait(1);", "b", order=order)
    assert "lacks 2 cells above" in pageless.ok("%script", "look", order=order).err
    pageless.ok("%reset", "c", order=order)
    assert not pageless.ok("%script", "look", order=order).err


def test_without_ids_making_the_discs_again_is_told_of_undo_and_reset(pageless):
    pageless.ok("createDiscs(2);")
    assert "`%undo`" in pageless.fails("createDiscs(3);")
