"""Four threads that add to one sum under the lock."""


def workload(scale: int) -> tuple[str, str, list[str]]:
    program = f"""
@Threaded(4)
class main {{
    Shared Int sum = 0;
    @Threaded(4) {{
        Local Int[] weights = [3, 1, 4, 1];
        Local Int round = 0;
        while (round < {4000 * scale}) {{
            Local Int part = weights[Thread.id - 1] * round;
            lock();
            sum = sum + part;
            unlock();
            round = round + 1;
        }}
    }}
    printf(sum);
}}
"""
    return "sum.twente", program, ["--max-steps", str(5_000_000 * scale)]
