"""The other formats that meshio reads, such as Medit, Tecplot, XDMF and SU2."""

import io
import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import redirect_stderr
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, surface
from tertiary.hull.formats.curved import CORNERS
from tertiary.hull.formats.mesh_file import MeshFile
from tertiary.hull.formats.source import CUT_SHORT, SourceFile

SIGNATURES = {
    "medit": r"^[ \t]*MeshVersionFormatted",
    "tecplot": r"(?is)^[ \t]*VARIABLES[ \t]*=.{0,2000}?^[ \t]*ZONE\b",
    "ansys": r"^\(10 *\(0 ",
    "permas": r"^\$ENTER COMPONENT",
    "su2": r"^NDIME *=",
    "xdmf": r"<Xdmf[\s>]",
}
# Many programs use this, so it does not tell meshio's format.
VAGUE_SUFFIXES = {"dat"}
_WKT_TRIANGLE = r"\(\s*\((?:(?:\s*+[-+]?(?>\d+\.?\d*|\.\d+)(?=[\s,)])){3,4}+\s*+,?){4}\)\s*\)"
# What meshio would pass over although it changes the hull or, in WKT, would never finish matching.
REFUSED = {
    "wkt": {rf"\A(?!\s*TIN\s*\((?:\s*+{_WKT_TRIANGLE}\s*+,?)*+\s*\))": "text other than one TIN of plain decimals"},
    "tecplot": {r"^[ \t]*ZONE\b(?s:.*?)^[ \t]*ZONE\b": "a second ZONE"},
    "permas": {
        r"^\$COOR\b.*\b(CYL|SPH|RSYS)": "$COOR in a local system",
        r"^\$COOR\b(?s:.*?)^\$COOR\b": "a second $COOR",
        r"^\$INCLUDE\b": "$INCLUDE",
    },
    "su2": {r"^NZONE *= *(?!1\b)\d": "several zones (NZONE)"},
    "medit": {r"^[ \t]*(Triangles|Quadrilaterals)[PQ]\d": "a section of curved elements"},
    "xdmf": {
        r"""ItemType *= *["'](?!Uniform)""": "a DataItem that is computed from others",
        r"""<Geometry\b[^<>]*\bOrigin *= *["'][^"'<>1-9]*[1-9]""": "a Geometry with an Origin",
        r"""<Geometry\b[^<>]*\bUnits *= *["'](?!(m|met(er|re)s?)?["'])""": "a Geometry with Units other than metres",
        r"""<Topology\b[^<>]*\b(BaseOffset *= *["'](?!0["'])|Order *=)""": "a Topology with a BaseOffset or an Order",
    },
    "mdpa": {r"^[ \t]*Begin Nodes\b(?s:.*?)^[ \t]*Begin Nodes\b": "a second block of Nodes"},
    "cgns": {
        "Zone[2-9]|Zone1[0-9]": "a second zone",
        **{name: name for name in ("DataConversion", "DimensionalUnits", "RigidGridMotion")},
    },
}
# These readers never return from a file that is cut short, unless the stream stops them.
TEXT_STREAMS = {"tecplot", "permas", "avsucd"}
BINARY_STREAMS = {"ansys", "mdpa", "su2"}
# These find other files beside the one named.
IN_PLACE = {"xdmf", "tetgen"}
SHAPES = {"quad": "quadrilateral", "tetra": "tetrahedron"}
EXPORT = "Export the hull's surface as STL."


def recognised(start: str) -> str | None:
    """The format of a file that starts so, if it has a signature."""
    return next((name for name, pattern in SIGNATURES.items() if re.search(pattern, start, re.MULTILINE)), None)


def format_named(name: str) -> str | None:
    """meshio's format that goes by this name or extension."""
    import meshio
    from meshio._helpers import reader_map  # meshio.read prints, and exits the process, on a bad file

    return next(
        (name for name in (name, *meshio.extension_to_filetypes.get(f".{name}", [])) if name in reader_map), None
    )


class _Finite(io.FileIO):
    """A file that raises once it has been read at its end many times."""

    reads_at_end = 0

    def readinto(self, buffer: Any) -> int:
        count = super().readinto(buffer) or 0
        self.reads_at_end += count == 0
        if self.reads_at_end > 1000:
            raise EOFError
        return count


def _load(path: Path, file_format: str) -> Any:
    from meshio._helpers import reader_map

    if file_format not in TEXT_STREAMS | BINARY_STREAMS:
        return reader_map[file_format](str(path))
    with io.BufferedReader(_Finite(str(path))) as stream:
        as_text = file_format in TEXT_STREAMS
        return reader_map[file_format](io.TextIOWrapper(stream, "utf-8", errors="replace") if as_text else stream)


def _blocks(mesh: Any) -> Iterator[CellBlock]:
    """Corners alone, since meshio leaves the other nodes in each format's own order."""
    for block in mesh.cells:
        name = block.type.rstrip("0123456789")
        shape = SHAPES.get(name, name)
        if shape in CORNERS or shape == "polygon":
            yield CellBlock(shape, np.asarray(block.data, dtype=np.int64)[:, : CORNERS.get(shape)])
        elif block.dim > 1:
            raise InputError(f"the file has cells of the kind {name}, which are not read. {EXPORT}")


def _nodes_in_order(text: str, file_format: str) -> bool:
    """In these formats meshio numbers the nodes as they come, whatever numbers the file gives them."""
    if file_format == "mdpa":
        block = text.partition("Begin Nodes")[2].partition("End Nodes")[0]
        labels = re.findall(r"^[ \t]*(\d+)[ \t]", block, re.MULTILINE)
        return labels == [str(number + 1) for number in range(len(labels))]
    if file_format == "ansys":
        zones = re.findall(r"^ *\( *(?:20|30)?10 *\( *(?!0 )\w+ +([0-9a-fA-F]+) +([0-9a-fA-F]+) ", text, re.MULTILINE)
        return all(int(first, 16) == int(last, 16) + 1 for (_, last), (first, _) in pairwise(zones))
    return True


def _check_nothing_is_dropped(source: SourceFile, file_format: str) -> None:
    text = source.text if source.is_text else source.content.decode("latin-1")
    for pattern, what in REFUSED.get(file_format, {}).items():
        if re.search(pattern, text, re.IGNORECASE | re.MULTILINE):
            raise InputError(f"the file has {what}, which is not read. {EXPORT}")
    if not _nodes_in_order(text, file_format):
        raise InputError(f"the file's nodes are not numbered in the order of their list, which is not read. {EXPORT}")


def read(source: SourceFile, file_format: str) -> MeshFile:
    """Read the file in one of meshio's formats."""
    _check_nothing_is_dropped(source, file_format)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(), redirect_stderr(io.StringIO()):
        warnings.simplefilter("ignore")
        path = source.path
        if source.is_text and file_format not in IN_PLACE:
            path = Path(folder, path.name)
            path.write_bytes(source.data)
        try:
            mesh = _load(path, file_format)
            points, blocks = np.asarray(mesh.points, dtype=float), list(_blocks(mesh))
        except InputError:
            raise
        except EOFError:
            raise InputError(f"the file ends before its {file_format} mesh does. {CUT_SHORT}") from None
        except ImportError as error:
            raise InputError(f"{file_format} files need the package {error.name}. Install it. Or: {EXPORT}") from None
        except FileNotFoundError:
            raise InputError(f"a file that goes with this {file_format} mesh is missing. Put it beside it.") from None
        except Exception:  # meshio's readers fail in every possible way, and their messages do not tell the cause
            raise InputError(
                f"meshio, which reads only some forms of {file_format}, cannot read this file. {EXPORT}"
            ) from None
    if points.ndim != 2 or points.shape[1] < 3:
        raise InputError(f"the file's points do not have x, y and z. {EXPORT}")
    return surface(points[:, :3], blocks)
