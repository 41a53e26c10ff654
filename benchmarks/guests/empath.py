"""A long life: nested states, hooks, a trigger, a loop, and a transition every few ticks."""

_TICKS = 100_000
_OTTER = """
entity Otter {
    range [0:20] hunger;
    int fish, seed = 1;
    float age;
    function int roll(int sides) {
        seed = seed * 1103515245 + 12345;
        return (seed / 65536 % sides + sides) % sides;
    }
    function void onClockTick() { age += 0.01; hunger++; }
    trigger peckish() { return hunger > 12; }
    state Playing, Hunting;
    transition Playing to Hunting if (peckish()), Hunting to Playing if (hunger < 3);
    Playing {
        state Sliding, Floating;
        transition Sliding to Floating if (tick 3), Floating to Sliding if (roll(4) == 0);
    }
    Hunting {
        function void onClockTick() {
            int dive;
            for (dive = 0; dive < 5; dive++) if (roll(3) == 0) { fish++; hunger -= 2; }
        }
        function void onExit() { output("full"); }
    }
}
"""


def workload(scale: int) -> tuple[str, str, list[str]]:
    return "otter.emp", _OTTER, ["--ticks", str(_TICKS * scale)]
