"""What a file leaves open, and the user must be told."""

from pathlib import Path

from tertiary.errors import Notice


def relative_frequency(path: Path) -> Notice:
    message = (
        f"{path.name} gives frequencies relative to the current. They were taken as they stand, as in still water. "
        "If the model had a current, the hull meets the waves at other frequencies: ask SWAN for absolute ones (ABS)."
    )
    return Notice("relative_frequency", message)


def one_partition(path: Path) -> Notice:
    message = (
        f"{path.name} is divided into partitions, such as wind sea and swells, and a record is only one of them. For "
        "the whole sea, sum the file over its dimension part, or give the records as the parts of a combined sea."
    )
    return Notice("one_partition", message)


def magnetic_north(path: Path) -> Notice:
    message = (
        f"{path.name} comes from a buoy with a compass, and does not say whether its bearings were corrected to true "
        "north. If they were not, give heading_deg from magnetic north too."
    )
    return Notice("magnetic_north", message)


def direction_convention(path: Path, variable: str) -> Notice:
    message = (
        f"{path.name} does not say how {variable} is measured. It was taken as the compass bearing that waves come "
        'from: check the mean direction against one that you know, and give directions = "from", "to" or "cartesian".'
    )
    return Notice("direction_convention", message)


def stale_direction_label(path: Path, variable: str) -> Notice:
    message = (
        f"{path.name} is a WAVEWATCH III file that wavespectra has saved again. That turns {variable} into the bearing "
        'that waves come from, as it was taken here, though its label still says "to". To confirm that, give '
        'directions = "from".'
    )
    return Notice("direction_convention", message)
