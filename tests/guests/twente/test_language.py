"""What Twente programs mean."""

from collections import defaultdict

import pytest

from spinner.guests.twente.sprockell.writer import spell
from support.twente import failure, listing_of, printed, program, run, said
from support.twente_programs import random_program


def numbers(count, start=0):
    return str(list(range(start, start + count)))


@pytest.mark.parametrize("seed", range(120))
def test_a_random_program_does_what_its_direct_interpretation_does(seed):
    text, expected, bad_index = random_program(seed, workers=[0, 0, 0, 1, 2, 3, 4, 6][seed % 8])
    finished, by_core = run(text), defaultdict(list)
    for core, number in said(finished.out):
        by_core[core].append(number)
    assert by_core == expected
    assert finished.status == (bad_index is not None)
    assert bad_index is None or f" has no element {bad_index}\n" in finished.err


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("printf(9223372036854775807 + 1); printf(007);", [-(2**63), 7]),
        ("Local Int id = 1; Local Int iffy = 2; Local Int Int2 = 3; printf(id+iffy+Int2);", [6]),
        ("Local Int Thread = 2; Thread = Thread + 1; printf(Thread + Thread.id);", [3]),
        ("Local Int[] Threaded = [4]; @Threaded(0) { } printf(Threaded[0]);", [4]),
        ("Local Int Threads = 5; Local Int Threadedx = 6; printf(Threads + Threadedx);", [11]),
        ("if (True) if (False) printf(1); else printf(2);", [2]),
        ("if (False) if (True) printf(1); else if (True) printf(2); else printf(3);", []),
        (
            "if ([] == []) printf(1); if ([1] != [1, 2]) printf(2); if ([] == [1]) printf(3);",
            [1, 2],
        ),
        ("Local Int[] a = [1, 2]; if (([1, 2]) == (a) == True) printf(1);", [1]),
        ("Local Int[] a = [1, 2]; { Local Int[] a = [a[1], a[0]]; printf(a[0]); }", [2]),
        ("Shared Int[] a = [1, 2, 3]; a = [a[2], a[0], a[1]]; printf(a[1]);", [1]),
        ("Local Int[] a = [1, 0]; a[a[0]] = a[a[1]] + 5; printf(a[1]);", [6]),
        ("unlock(); lock(); unlock(); unlock(); lock(); printf(1);", [1]),
        ("printf(5 – 3); // a word processor’s dash\n", [2]),
    ],
)
def test_corners(body, expected):
    assert printed(body) == expected


def test_the_body_of_a_program_may_be_any_statement():
    assert run("@Threaded(0)class main printf(1);").out == "Sprockell 0 says 1\n"


def test_workers_are_chosen_lowest_first_and_freed_one_by_one():
    body = """Shared Int parent = 0;
        @Threaded(2) {
            Local Int me = Thread.id;
            @Threaded(0) { }
            parent = me;
            @Threaded(2) { printf(parent); }
        }"""
    assert said(run(program(body, 4)).out) == [(3, 1), (4, 1), (1, 2), (3, 2)]


def test_a_shared_variable_among_threads_is_one_and_lasts_until_the_outermost_block_ends():
    body = """@Threaded(2) {
        Shared Int x = Thread.id;
        if (Thread.id == 1) { while (x == 1) { } printf(x); }
    }"""
    assert printed(body, 2) == [2]
    two = "{ Shared Int[] a = [1, 2, 3]; }\n{ Shared Int[] b = [1, 2, 3]; }"
    assert printed(f"{two} @Threaded(1) {{ Shared Int[] c = {numbers(5)}; }} {two}", 2) == []
    assert ":2:16: error[E506]" in failure(f"@Threaded(1) {{ {two} }}", 2)


def test_every_use_of_a_shared_variable_goes_to_memory_from_left_to_right():
    body = "Shared Int[] a = [0, 0]; Shared Int[] b = [0, 0]; if (a == b) a = [b[1], b[1] + a[0]];"
    code = [spell(entry.instruction) for entry in listing_of(program(body)).entries_of(0)]
    requests = [line[0] + line[-2] for line in code if "Instr" in line]
    assert " ".join(requests[4:]) == "R1 R2 R3 R4 R4 R4 R1 W1 W2"


def test_each_thread_has_all_its_local_words():
    full = f"Local Int[] a = {numbers(32)};"
    body = f"{full} @Threaded(1) {{ {full} a[31] = 5; printf(a[31]); }} printf(a[31]);"
    assert printed(body, 1) == [5, 31]


def test_whole_arrays_need_no_room_beyond_their_own():
    turned = ", ".join(f"a[{(n + 1) % 16}]" for n in range(16))
    body = f"""Local Int[] a = {numbers(16)}; Local Int[] b = a; a = a;
        if (a == b) printf(1); a = [{turned}]; if (a != b) printf(a[15]); b = a; printf(b[0]);"""
    assert printed(body) == [1, 0, 1]


def test_temporaries_take_the_local_words_that_are_left():
    deep = "printf(1 - (2 - (3 - (4 - (5 - (6 - (7 - a[29])))))));"
    assert printed(f"Local Int[] a = {numbers(29)}; {deep.replace('29', '28')} printf(a[28]);") == [
        -24,
        28,
    ]
    assert ":2:1: error[E506]" in failure(f"Local Int[] a = {numbers(30)};\n{deep}")


@pytest.mark.parametrize(
    ("use", "index"),
    [
        ("printf(a[0 - 1]);", -1),
        ("printf(a[(2)]);", 2),
        ("a[1 + 2] = a[2 + 2];", 3),
        ("if ([a[2 + 3]] == []) { }", 5),
        ("if ([1, a[2 + 4]] == [a[3 + 4], 1]) { }", 6),
        ("printf(1 - (2 - (3 - (4 - (5 - a[4 + 4])))));", 8),
    ],
)
@pytest.mark.parametrize("memory", ["Local", "Shared"])
def test_a_bad_index_stops_the_machine_after_earlier_output(memory, use, index):
    finished = run(program(f"{memory} Int[] a = [1, 2]; printf(1);\n{use}\nprintf(2);"))
    assert finished[:2] == (1, "Sprockell 0 says 1\n")
    assert finished.err.startswith("p.twente:2:")
    assert f"error[E401]: `a` has no element {index}\n" in finished.err


def test_long_and_deep_programs_work_up_to_the_limits():
    assert printed(f"printf({' + '.join(['1'] * 2000)});") == [2000]
    arms = " else ".join(f"if (x == {n}) printf({n});" for n in range(1500))
    assert printed(f"Local Int x = 1499; {arms}") == [1499]
    assert printed("{" * 99 + "printf(" + "(" * 99 + "1" + ")" * 99 + ");" + "}" * 99) == [1]
    assert printed("if (" + "!" * 900 + "True) " + "if (True) " * 20 + "printf(1);") == [1]


@pytest.mark.parametrize(
    "body",
    [
        f"printf({' + '.join(['1'] * 2001)});",
        "{" * 5000,
        "printf(" + "(" * 5000,
        "if (" + "!" * 20_000 + "True) { }",
        "while (False) " * 5000 + "{ }",
    ],
    ids=["terms", "blocks", "brackets", "nots", "loops"],
)
def test_past_the_limits_comes_an_error(body):
    assert "error[E506]" in failure(body)
