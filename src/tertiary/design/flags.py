"""Every doubt that a figure can carry, in the words that all tables and pages use."""

from tertiary.results.table import Flag

NOT_CONVERGED = Flag("not_converged", "not converged", "The iteration did not converge: there is no tertiary result.")
TOO_LOW = Flag(
    "too_low",
    "too low",
    "Linear theory stands in for sea states that have no tertiary result, so the run-up may be higher.",
)
OFF_HULL = Flag("off_hull", "off the hull", "There is no hull at this gauge, so it has no relative run-up.")
SHALLOW_WATER = Flag("shallow_water", "shallow water", "The water is too shallow for waves this high and long.")
BREAKING = Flag("breaking", "breaking", "The waves break here, and the model has no breaking.")
HULL_EMERGES = Flag(
    "hull_emerges",
    "hull emerges",
    "The design trough bares the hull's bottom here, and the model takes the hull as always wet.",
)
IN_GAP = Flag(
    "in_gap",
    "in a gap",
    "The place is in a gap, where the run-up hangs on `gap_damping`, and the tertiary and crest steps mean little.",
)
LARGE_SECOND_ORDER = Flag(
    "large_second_order",
    "large crest",
    "The second-order part of the crest is no longer small here, so the orders that are left out may matter.",
)
FLARED_WATERLINE = Flag(
    "flared_waterline",
    "flared",
    "The side leans far from the vertical here, as on a rake, so run-up on a vertical wall means little.",
)
SHARP_CORNER = Flag(
    "sharp_corner",
    "sharp corner",
    "The place is at a sharp corner, where the flow separates and the crest depends on the mesh.",
)
LEE = Flag("lee", "lee", "The place is in the hull's lee, where the tertiary result means little.")
NO_WALL = Flag("no_wall", "no wall", "The hull is no wall here, so the crest is only estimated, as in open water.")
OUT_OF_RANGE = Flag("out_of_range", "out of range", "The waves break here, or the water is too shallow for them.")
"""An earlier release did not store which."""
NEVER_OCCURS = Flag("never_occurs", "never occurs", "It has a count of 0, so it is left out of the verdict.")

FLAGS = {
    flag.code: flag
    for flag in (
        *(NOT_CONVERGED, TOO_LOW, OFF_HULL, SHALLOW_WATER, BREAKING, OUT_OF_RANGE, HULL_EMERGES, IN_GAP),
        *(LARGE_SECOND_ORDER, FLARED_WATERLINE, SHARP_CORNER, LEE, NO_WALL, NEVER_OCCURS),
    )
}
"""The gravest first."""


def flags_in(codes: str) -> tuple[Flag, ...]:
    """From codes with spaces between them, as a result stores them. A later release's code stands for itself."""
    return tuple(FLAGS.get(code) or Flag(code, code.replace("_", " "), f"See `{code}`.") for code in codes.split())


def codes_of(flags: tuple[Flag, ...]) -> str:
    return " ".join(flag.code for flag in flags)
