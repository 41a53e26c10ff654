"""A long VINL run: a recursive fern, drawn again and again."""

_FERNS_PER_SCALE = 12

# Only the stems are drawn, so ten times the work stays under the limit on strokes.
_PROGRAM = """\
funct frond(decimal size, decimal depth) {
    if (depth = 0) return 1;
    if (depth > 2) pd; else pu;
    fw size;
    var decimal tips;
    for (var decimal side <- 0 - 1; side <= 1; side <- side + 1) {
        lf 50 * side + 3;
        tips <- tips + frond(size * (0.8 - 0.4 * side * side), depth - 1);
        rt 50 * side + 3;
    }
    pu;
    bw size;
    return tips;
}
var decimal tips;
for (var decimal fern; fern < FERNS; fern <- fern + 1) {
    tips <- tips + frond(60, 8);
    rt 360 / FERNS;
}
echo tips;
"""


def workload(scale: int) -> tuple[str, str, list[str]]:
    """Return the file's name, the program, and the other arguments of `spinner run`."""
    program = _PROGRAM.replace("FERNS", str(_FERNS_PER_SCALE * scale))
    return "ferns.vs", program, ["--max-steps", "1e9"]
