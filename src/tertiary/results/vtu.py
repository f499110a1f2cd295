"""The hull and the free surface as VTU, in the hull's axes."""

from pathlib import Path

import meshio
import numpy as np
import xarray as xr

from tertiary.arrays import Floats
from tertiary.files.atomic import atomic_path
from tertiary.results.quantities import column_name
from tertiary.results.theories import Theory
from tertiary.results.variables import variable

_OF_EACH_THEORY = ("height_ratio", "elevation", "elevation_phase_deg")
_OF_THE_LENS = ("envelope", "envelope_phase_deg", "outgoing")


def write_hull(result: xr.Dataset, path: Path) -> None:
    """The wetted panels at rest."""
    faces = result["hull_faces"].values
    triangle = faces[:, 2] == faces[:, 3]
    blocks = [("quad", faces[~triangle]), ("triangle", faces[triangle, :3])]
    _write(meshio.Mesh(result["hull_vertices"].values, [block for block in blocks if len(block[1])]), path)


def write_surface(wave: xr.Dataset, path: Path) -> None:
    """One wave's fields on the still water, at the component nearest the peak, with no cells in the hull.

    A wave that did not converge has only its linear fields, and a spread sea has no phases and no snapshot.
    """
    grid = wave["along"].values[:, None] + 1j * wave["across"].values
    origin = complex(wave["origin_x"].item(), wave["origin_y"].item())
    places = origin + grid.ravel() * np.exp(1j * np.radians(wave["direction_deg"].item()))

    node = np.arange(grid.size).reshape(grid.shape)
    quads = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1).reshape(-1, 4)
    wet = np.isfinite(variable(wave, "height_ratio", Theory.LINEAR).values.ravel())
    quads = quads[wet[quads].all(axis=1)]

    used = np.zeros(grid.size, bool)
    used[quads] = True
    renumbered = np.cumsum(used, dtype=np.int32) - 1
    points = np.column_stack([places.real, places.imag, np.zeros(grid.size)])[used]
    data = {name: values[used] for name, values in _at_the_peak(wave).items()}
    _write(meshio.Mesh(points, [("quad", renumbered[quads])], point_data=data), path)


def _at_the_peak(wave: xr.Dataset) -> dict[str, Floats]:
    """The fields that are known, at each node. A snapshot is the elevation at t = 0."""
    peak = int(np.argmin(np.abs(wave["field_frequency"].values - 1 / wave["peak_period"].item())))
    wave = wave.isel(field_frequency=peak)
    theories = list(Theory) if wave["converged"] else [Theory.LINEAR]
    fields = [variable(wave, name, theory) for theory in theories for name in _OF_EACH_THEORY]
    if wave["converged"]:
        fields += [variable(wave, name) for name in _OF_THE_LENS]
    data = {str(field.name): field.values.ravel() for field in fields}
    for theory in theories:
        modulus, phase = (variable(wave, name, theory).values.ravel() for name in ("elevation", "elevation_phase_deg"))
        data[column_name("snapshot", theory)] = modulus * np.cos(np.radians(phase))
    return {name: values for name, values in data.items() if np.isfinite(values).any()}


def _write(mesh: meshio.Mesh, path: Path) -> None:
    with atomic_path(path) as partial:
        meshio.vtu.write(partial, mesh)
