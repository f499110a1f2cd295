"""The Green function of linear waves between any sources and points, and what it needs once on a machine."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from tertiary.arrays import Complexes, Floats
from tertiary.bem import harmonics
from tertiary.bem.near_pairs import NearPairs
from tertiary.bem.setup import Setup
from tertiary.bem.tables import WaveAtHull, WaveTables
from tertiary.bem.wave_part import modal_factor
from tertiary.hull import Panels
from tertiary.theory.dispersion import depth_profile, wavenumber

SHALLOWEST_KH = 0.1
"""The Green function is tested down to this."""

_SAME_PLACE = 1e-6  # of a panel's radius


def prepare_green_function(announce: Callable[[str], None]) -> None:
    """Announce the wait for what is done once on a machine."""
    from tertiary.bem import loops

    loops.prepare(announce)


def standing_waves(water: WaveAtHull, points: Floats, normals: Floats, order: int) -> tuple[Floats, Floats]:
    """Z(z) hₘ(x, y) at `points` (P, 3), and its derivative along `normals`, each (2 order + 1, P).

    The imaginary part of the Green function is −(N/2) times the sum over m of this at the source and at the point.
    """
    waves, slopes = harmonics.standing_waves(points, normals, water.wavenumber, order)
    profile, profile_slope = depth_profile(water.wavenumber, points[:, 2], water.depth)
    return waves * profile, slopes * profile + waves * (profile_slope * normals[:, 2])


def on_itself(water: WaveAtHull, tables: WaveTables, areas: Floats) -> Floats:
    """What the tables lack of the potential (m) that a panel of unit density on z = 0 has at its own centre.

    There −4πG has the term −2K ln R, which the tables take at their `shortest` distance. Its mean over a disc of the
    same area, of radius a, is −2K (ln a − ½).
    """
    radii = np.sqrt(areas / np.pi)
    return -areas / (4 * np.pi) * 2 * water.deep_wavenumber * (np.log(tables.shortest / radii) + 0.5)


def green_function(
    setup: Setup, omega: float, sources: Floats | Panels, points: Floats, normals: Floats | None = None
) -> tuple[Complexes, Complexes]:
    """The potential at `points` (P, 3), and its derivative along `normals`, each (S, P) in single precision.

    `sources` are unit point sources (S, 3), for which G tends to −1/(4πr), or panels of unit density. On a panel itself
    the derivative is the principal value, without the jump.
    """
    directions = np.zeros_like(points) if normals is None else normals
    origin, depth = setup.center, setup.water_depth
    if isinstance(sources, Panels):
        panels = Panels(sources.vertices - origin, sources.faces)
        pairs = NearPairs.between(panels, len(panels), points - origin, directions, depth)
        centers, areas = panels.centers, panels.areas
    else:
        pairs = NearPairs.of_point_sources(sources - origin, points - origin, directions)
        centers, areas = sources - origin, np.ones(len(sources))
    points = points - origin

    reach = [float(np.hypot(*each[:, :2].T).max()) for each in (centers, points)]
    lowest = max(setup.hull.draught, -centers[:, 2].min(), -points[:, 2].min())
    k = float(wavenumber(omega, depth, setup.gravity))
    water = WaveAtHull(k, depth, lowest, setup.hull.waterline.diameter / 2)
    tables = WaveTables.covering(water, 0, 1.01 * sum(reach) + 1e-3 * water.hull_size)
    real = tables.influence(pairs, slice(0, len(centers)))
    if isinstance(sources, Panels):
        gaps, nearest = KDTree(centers).query(points)
        own = np.flatnonzero((gaps < _SAME_PLACE * panels.radii[nearest]) & (points[:, 2] == 0))
        real[nearest[own], 0, own] += on_itself(water, tables, areas[nearest[own]])

    order = harmonics.highest_order(k * min(reach))
    sent = standing_waves(water, centers, np.zeros_like(centers), order)[0] * (-modal_factor(k, depth) / 2 * areas)
    flow = np.empty((2, len(centers), len(points)), np.complex64)
    for part, received in enumerate(standing_waves(water, points, directions, order)):
        flow[part].real = real[:, part]
        flow[part].imag = sent.T.astype(np.float32) @ received.astype(np.float32)
    return flow[0], flow[1]
