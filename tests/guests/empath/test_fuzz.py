from pathlib import Path

from support.fuzzing import mutations

SAMPLES = [path.read_text() for path in sorted(Path(__file__).parent.glob("programs/*.emp"))]


def test_a_mutated_program_runs_or_gets_a_clear_error(run):
    statuses = []
    for text in mutations(SAMPLES, 600):
        status, out, err = run(text, "--ticks", "8", "--max-steps", "2000")
        if status:
            assert not out and err.startswith("pet.emp:") and "error[E" in err, text
        else:
            assert " at " in out and not err, text
        statuses.append(status)
    assert min(statuses.count(0), statuses.count(1)) > 30
