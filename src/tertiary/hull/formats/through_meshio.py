"""The formats that meshio reads: Gmsh, MED, OBJ, PLY, VTK, Nastran, Abaqus and more."""

import io
import re
import tempfile
import warnings
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.hull.formats.rows import MeshFile, check_file_panels

SIGNATURES = {
    "gmsh": r"\$MeshFormat",
    "ply": r"\Aply\s",
    "off": r"\AOFF\s",
    "vtk": r"\A# vtk DataFile",
    "vtu": r"<VTKFile",
    "medit": r"^\s{0,9}MeshVersionFormatted",
    "nastran": r"^BEGIN BULK",
    "obj": r"^v[ \t]+[-+.\d]",
}
# These readers never return from a file that is cut short, unless the stream stops them.
TEXT_STREAMS = {"off", "tecplot", "nastran", "abaqus", "permas", "avsucd", "obj"}
BINARY_STREAMS = {"ply", "ansys", "mdpa", "su2"}
# These find other files beside the one named.
IN_PLACE = {"xdmf", "tetgen", "abaqus", "ugrid"}
TRIANGLES = {"triangle", "triangle6", "triangle7"}
QUADRILATERALS = {"quad", "quad8", "quad9"}


def recognised(start: str) -> str | None:
    """The format of a file that starts so, if it has a signature."""
    return next((name for name, pattern in SIGNATURES.items() if re.search(pattern, start, re.MULTILINE)), None)


def formats_for(name: str) -> list[str]:
    """meshio's formats that go by this name or extension."""
    import meshio
    from meshio._helpers import reader_map  # meshio.read prints, and exits the process, on a bad file

    names = [name] if name in reader_map else meshio.extension_to_filetypes.get(f".{name}", [])
    return [name for name in names if name in reader_map]


class _Finite(io.FileIO):
    """A file that raises once it has been read at its end many times."""

    reads_at_end = 0

    def readinto(self, buffer: Any) -> int:
        count = super().readinto(buffer) or 0
        self.reads_at_end += count == 0
        if self.reads_at_end > 1000:
            raise EOFError("the file ends too soon")
        return count


def _load(path: Path, file_format: str) -> Any:
    from meshio._helpers import reader_map

    if file_format not in TEXT_STREAMS | BINARY_STREAMS:
        return reader_map[file_format](str(path))
    with io.BufferedReader(_Finite(str(path))) as stream:
        as_text = file_format in TEXT_STREAMS
        return reader_map[file_format](io.TextIOWrapper(stream, "utf-8", errors="replace") if as_text else stream)


def _triangulated(polygon: Floats) -> Floats:
    """Corners (F, 4, 3) of a flat polygon (N, 3), which may have dents."""
    normal = np.cross(polygon, np.roll(polygon, -1, axis=0)).sum(axis=0)
    shift = 2 - int(np.abs(normal).argmax())
    pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(shapely.Polygon(np.roll(polygon, shift, axis=1))))
    pieces = shapely.orient_polygons(pieces, exterior_cw=bool(normal[2 - shift] < 0))
    return np.roll(shapely.get_coordinates(pieces, include_z=True), -shift, axis=1).reshape(-1, 4, 3)[:, [0, 1, 2, 2]]


def _surface(mesh: Any) -> Floats:
    points = np.asarray(mesh.points, dtype=float)
    check_file_panels(sum(len(block.data) for block in mesh.cells if block.dim == 2))
    parts = []
    for block in mesh.cells:
        if block.dim == 2 and len(block.data):
            if np.min(block.data) < 0 or points.shape[1] < 3:
                raise InputError("the file's panels do not refer to points in space. Export the mesh again.")
            nodes = points[block.data, :3]
            if block.type in TRIANGLES | QUADRILATERALS:
                parts.append(nodes[:, [0, 1, 2, 2 if block.type in TRIANGLES else 3]])
            else:
                parts += map(_triangulated, nodes)
    if not parts:
        raise InputError(
            "the file has no triangles or quadrilaterals. Export the hull's surface mesh, and check that the file "
            "is whole."
        )
    return np.concatenate(parts)


def read(path: Path, text: str | None, formats: list[str]) -> MeshFile:
    """Read the file in the first of the formats that fits. `text` is its decoded content, unless it is binary."""
    cause = ""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(), redirect_stderr(io.StringIO()):
        warnings.simplefilter("ignore")
        for file_format in formats:
            source = path
            if text is not None and file_format not in IN_PLACE:
                source = Path(folder, path.name)
                source.write_text(text, encoding="utf-8", newline="")
            try:
                return MeshFile(_surface(_load(source, file_format)))
            except InputError:
                raise
            except Exception as error:  # meshio's readers fail on a damaged file in every possible way
                cause = " ".join(str(error).split())[:120] or type(error).__name__
    raise InputError(
        f"the file cannot be read as {' or '.join(formats)} ({cause}). Check `format`, and that the file is whole."
    )
