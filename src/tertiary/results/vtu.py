"""The hull and the free surface as VTU, in the hull's axes."""

from pathlib import Path

import meshio
import numpy as np
import xarray as xr

from tertiary.files.atomic import atomic_path

_LINEAR = ("height_ratio_linear", "elevation_linear", "elevation_linear_phase_deg")
_TERTIARY = ("height_ratio", "elevation", "elevation_phase_deg", "envelope", "envelope_phase_deg", "outgoing")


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
    peak = int(np.argmin(np.abs(wave["field_frequency"].values - 1 / wave["peak_period"].item())))
    fields = wave[[*_LINEAR, *(_TERTIARY if wave["converged"] else ())]].isel(field_frequency=peak)
    data = {str(name): values.values.ravel() for name, values in fields.data_vars.items()}
    for kind in ("_linear", ""):
        if f"elevation{kind}" in data:
            phase = np.radians(data[f"elevation{kind}_phase_deg"])
            data[f"snapshot{kind}"] = data[f"elevation{kind}"] * np.cos(phase)
    data = {name: values for name, values in data.items() if np.isfinite(values).any()}

    grid = wave["along"].values[:, None] + 1j * wave["across"].values
    origin = complex(wave["origin_x"].item(), wave["origin_y"].item())
    places = origin + grid.ravel() * np.exp(1j * np.radians(wave["direction_deg"].item()))
    node = np.arange(grid.size).reshape(grid.shape)
    quads = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1).reshape(-1, 4)
    quads = quads[np.isfinite(data["height_ratio_linear"])[quads].all(axis=1)]
    used = np.zeros(grid.size, bool)
    used[quads] = True
    points = np.column_stack([places.real, places.imag, np.zeros(grid.size)])[used]
    cells = [("quad", (np.cumsum(used, dtype=np.int32) - 1)[quads])]
    _write(meshio.Mesh(points, cells, point_data={name: values[used] for name, values in data.items()}), path)


def _write(mesh: meshio.Mesh, path: Path) -> None:
    with atomic_path(path) as partial:
        meshio.vtu.write(partial, mesh)
