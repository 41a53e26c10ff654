import pytest

from support import fuzzing


@pytest.mark.slow
@pytest.mark.parametrize("target", [fuzzing.program, fuzzing.magic, fuzzing.script])
def test_mutated_input_never_gives_a_traceback(target):
    faults = []
    for text in fuzzing.mutations(fuzzing.seeds(target), 1500):
        try:
            target(text)
        except Exception as fault:
            faults.append((text, fault))
    assert faults == []
