"""Each disc's colour, the same in every view."""

# The colour-blind safe set of Okabe and Ito, without its yellow and black, then four of Paul Tol's.
_PALETTE = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"),
    *("#332288", "#999933", "#882255", "#777777"),
)
DISTINCT_COLOURS = len(_PALETTE)


def disc_colour(disc: int) -> str:
    return _PALETTE[(disc - 1) % DISTINCT_COLOURS]
