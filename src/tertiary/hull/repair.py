"""Repairs that cannot change what the user meant: duplicates, slivers, twisted panels."""

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.errors import Notice
from tertiary.hull.cutting import rolled
from tertiary.hull.panels import Panels
from tertiary.hull.topology import Sides

_DENT = 0.01  # a turn the wrong way, over the sharpest turn of its panel: less is round-off


def counted(code: str, count: int | np.integer | np.bool, message: str) -> list[Notice]:
    """A notice whose message has {} for the count, or none if there is nothing to count."""
    return [Notice(code, message.format(f"{count:,}"))] if count else []


def without_slivers(corners: Floats, tolerance: float) -> Floats:
    """The panels that are wider than `tolerance`."""
    spans = np.linalg.norm(corners[:, :, None] - corners[:, None], axis=3).max(axis=(1, 2), initial=0)
    doubled_areas = np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1)
    return corners[doubled_areas > tolerance * spans]


def _bends_back(corners: Floats) -> Booleans:
    """(F, 4) the corners that turn against the panel's sharpest turn."""
    steps = np.roll(corners, -1, axis=1) - corners
    turns = np.cross(np.roll(steps, 1, axis=1), steps)
    reference = turns[np.arange(len(turns)), np.linalg.norm(turns, axis=2).argmax(axis=1)]
    return np.einsum("fci,fi->fc", turns, reference) < -_DENT * np.sum(reference**2, axis=1)[:, None]


def convex_panels(corners: Floats) -> tuple[Floats, list[Notice]]:
    """Untwist quadrilaterals whose sides cross, and halve those with a dent."""
    corners = corners.copy()
    twisted = np.flatnonzero(_bends_back(corners).sum(axis=1) == 2)
    first_way = corners[twisted][:, [0, 1, 3, 2]]
    works = np.asarray(~_bends_back(first_way).any(axis=1))
    corners[twisted] = np.where(works[:, None, None], first_way, corners[twisted][:, [0, 2, 1, 3]])
    dents = _bends_back(corners)
    dented = dents.any(axis=1)
    from_dent = rolled(corners[dented], dents[dented].argmax(axis=1))
    corners[dented] = from_dent[:, [0, 1, 2, 2]]
    notices = counted("twisted_panels", len(twisted), "Panels whose sides crossed had their corners put in order ({}).")
    return np.concatenate([corners, from_dent[:, [0, 2, 3, 3]]]), notices


def without_duplicates(panels: Panels) -> tuple[Panels, list[Notice]]:
    """One of each repeated panel, or none where two solids meet face to face."""
    keys = np.sort(np.where(panels.is_triangle[:, None] & (np.arange(4) == 3), -1, panels.faces), axis=1)
    _, first, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
    if len(first) == len(panels):
        return panels, []

    def unpaired_sides(choice: Panels) -> int:
        sides, wet = Sides.of(choice), choice.vertices[:, 2] < 0
        return int(np.sum((sides.uses != 2) & (wet[sides.start] | wet[sides.end])))

    kept = panels.take(np.sort(first))
    singles = panels.take(np.sort(first[counts == 1]))
    if len(singles) > len(kept) / 2 and unpaired_sides(singles) < unpaired_sides(kept):
        kept = singles
    return kept, counted("duplicate_panels", len(panels) - len(kept), "Panels that repeat others were removed ({}).")
