"""Damping of the free surface in the gaps between hulls, as sources on patches of that surface.

With time as exp(−iωt) and K = ω²/g, the damped surface obeys (after Chen, 2005)

    ∂φ/∂z = K (1 + iε) φ.

The Green function obeys this with ε = 0, and sources of density σ (m/s) on z = 0 add −σ to ∂φ/∂z − Kφ. So the patches
carry σ = −iεKφ, and the water loses the power ½ ρ ω K ε ∫ |φ|² dS (W).

A response is solved and cached without ε: it has a column for each patch's σ, and a row for Kφ at each patch's centre.
`damped` closes that loop for any ε, at the cost of a small system.
"""

import numpy as np

from tertiary.arrays import Complexes
from tertiary.bem.green import green_function
from tertiary.bem.setup import Setup
from tertiary.theory.dispersion import wavenumber


def with_patches(setup: Setup, omega: float, hull_rows: Complexes) -> Complexes:
    """The response of a level with gaps, from that of its `over_gaps`."""
    hull, patches, probed = setup.hull.panels, setup.patches, setup.over_gaps
    on_hull, through_hull = green_function(setup, omega, patches, hull.centers, hull.normals)
    at_points, _ = green_function(setup, omega, patches, np.pad(probed.points, [(0, 0), (0, 1)]))
    k = float(wavenumber(omega, setup.water_depth, setup.gravity))
    direct = np.concatenate(
        [
            setup.sources.strengths(patches.centers, patches.areas, omega, k, setup.water_depth),
            1j * omega / setup.gravity * at_points.T,
            (setup.modes * hull.areas).astype(np.float32) @ on_hull.T,
        ]
    )
    # The hull answers by cancelling the flow that a patch would drive through it.
    rows = np.hstack([hull_rows, (direct - hull_rows @ through_hull.T).astype(hull_rows.dtype)])

    first = len(setup.sources.positions) + len(setup.points)
    of_patches = np.s_[first : first + len(patches)]
    elevation_to_k_phi = -1j * omega
    return np.concatenate([np.delete(rows, of_patches, axis=0), elevation_to_k_phi * rows[of_patches]])


def damped(setup: Setup, rows: Complexes, damping: float) -> Complexes:
    """The usual rows of a response, for ε = `damping`. Their columns are those of `setup.panels`.

    A patch's column multiplies Kφ of the incident wave. That is what `Flow` takes for the normal velocity of the
    scattered flow, since the normal of a patch points down.
    """
    count = len(setup.patches)
    if count == 0 or rows.shape[1] == 0:
        return rows[: len(rows) - count]
    outputs, k_phi = rows[:-count], rows[-count:]
    # σ = −iε (Kφ of the incident wave + Kφ of the hull's flow + Kφ of the patches' own)
    density_of = -1j * damping * np.linalg.inv(np.eye(count) + 1j * damping * k_phi[:, -count:])
    of_incident = outputs[:, -count:] @ density_of.astype(rows.dtype)
    of_hull = outputs[:, :-count] + of_incident @ k_phi[:, :-count] if damping else outputs[:, :-count]
    return np.hstack([of_hull, of_incident])
