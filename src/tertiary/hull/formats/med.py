"""Salome's MED. meshio passes over its unit and axes, and fails on its polygons."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, ragged_blocks, surface
from tertiary.hull.formats.mesh_file import MeshFile, Unit, unit_named
from tertiary.hull.formats.source import CUT_SHORT, SourceFile
from tertiary.hull.formats.stream import whole_numbers
from tertiary.hull.size_limits import MAX_FILE_CELLS, MAX_FILE_NODES, check_file_count, check_file_panels

HDF5 = "\x89HDF\r\n\x1a\n"
_TYPES = {
    "triangle": ("TR3", "TR6", "TR7"),
    "quadrilateral": ("QU4", "QU8", "QU9"),
    "tetrahedron": ("TE4", "T10"),
    "pyramid": ("PY5", "P13"),
    "wedge": ("PE6", "P15", "P18"),
    "hexahedron": ("HE8", "H20", "H27"),
}
SHAPES = {name: shape for shape, names in _TYPES.items() for name in names}
WITHOUT_AREA = {"PO1", "SE2", "SE3", "SE4", "MED_BALL", "MED_PARTICLE"}
NAMES = {"POE": "polyhedra", "PO2": "quadratic polygons", "O12": "hexagonal prisms"}
UNIT_CHARACTERS = 16


def _only(group: Any, things: str) -> Any:
    if len(group) != 1:
        names = ", ".join(map(str, list(group)[:5]))
        raise InputError(f"the file has {len(group)} {things} ({names}). Export the hull's mesh alone.")
    return next(iter(group.values()))


def _table(dataset: Any, columns: int, things: str, limit: int) -> Floats:
    check_file_count(dataset.size // columns, things, limit)
    return np.asarray(dataset[()], dtype=float).reshape(-1, columns, order="F")


def _indices(dataset: Any, columns: int, things: str, limit: int) -> Integers:
    return whole_numbers(_table(dataset, columns, things, limit), f"the {things}") - 1


def _blocks(cells: Any) -> Iterator[CellBlock]:
    for name, group in cells.items():
        if name in WITHOUT_AREA:
            continue
        if name not in {*SHAPES, "POG"} or "NOD" not in group:
            kind = NAMES.get(name, "cells") if "NOD" in group else "cells given by their sides"
            raise InputError(
                f"the file has {kind} of MED's type {name[:20]}, which are not read. Export the hull's surface as "
                "triangles and quadrilaterals."
            )
        if name == "POG":
            check_file_panels(group["INN"].size - 1)
            bounds, nodes = (_indices(group[part], 1, "corners", MAX_FILE_CELLS)[:, 0] for part in ("INN", "NOD"))
            yield from ragged_blocks("polygon", bounds[:-1], bounds[1:], nodes)
        else:
            size = int(name.lstrip("TRQUEPYH"))
            check_file_panels(group["NOD"].size // size * name.startswith(("TR", "QU")))
            yield CellBlock(SHAPES[name], _indices(group["NOD"], size, "cells", MAX_FILE_CELLS))


def _unit(mesh: Any) -> Unit | None:
    stored = mesh.attrs.get("UNI", b"")
    text = stored.decode("latin-1") if isinstance(stored, bytes) else str(stored)
    words = [text[start : start + UNIT_CHARACTERS].strip() for start in range(0, len(text), UNIT_CHARACTERS)]
    units = {unit_named(word, f"coordinates marked {word.lower()!r}") for word in words if word}
    if len(units) > 1:
        raise InputError(f"the file's axes have different units ({', '.join(words)}). Export the mesh in metres.")
    return units.pop() if units else None


def _read_mesh(file: Any) -> tuple[Floats, list[CellBlock], Unit | None]:
    if "ENS_MAA" not in file:
        raise InputError("the file is HDF5, but holds no MED mesh. Export the hull's mesh as MED or STL.")
    mesh = _only(file["ENS_MAA"], "meshes")
    step = mesh if "NOE" in mesh else _only(mesh, "time steps of its mesh")
    dimension = int(mesh.attrs.get("ESP", mesh.attrs.get("DIM", 3)))
    for present, what in (
        (mesh.attrs.get("TYP", 0), "is a structured grid"),
        (mesh.attrs.get("REP", 0), "has cylindrical or spherical coordinates"),
        ("TRF" in step.get("NOE", ()), "has a transformation of its coordinates (TRF)"),
        (dimension != 3, f"has {dimension} coordinates to a point"),
    ):
        if present:
            raise InputError(f"the mesh {what}, which is not read. Export it unstructured, with x, y and z.")
    points = _table(step["NOE"]["COO"], 3, "nodes", MAX_FILE_NODES)
    return points, [block for part in ("MAI", "FAC") for block in _blocks(step.get(part, {}))], _unit(mesh)


def read(source: SourceFile) -> MeshFile:
    """The cells of the file's one mesh, whatever groups they are in."""
    import h5py

    if not source.start.startswith(HDF5):
        raise InputError("a MED file is HDF5, and this one is not. Check `format`, or export the mesh again.")
    try:
        with h5py.File(io.BytesIO(source.content)) as file:
            points, blocks, unit = _read_mesh(file)
    except InputError:
        raise
    except Exception as error:  # HDF5 reports a bad structure through many kinds of exception
        if "truncated file" in str(error):
            raise InputError(f"the file is shorter than its HDF5 header says. {CUT_SHORT}") from None
        raise InputError("the file is HDF5, but its parts are not laid out as in MED. Export it again.") from None
    return surface(points, blocks)._replace(unit=unit)
