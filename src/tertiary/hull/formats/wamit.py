"""WAMIT's low-order geometric data file (.gdf)."""

from collections.abc import Iterator
from itertools import islice

from tertiary.errors import InputError, Notice
from tertiary.hull.formats.mesh_file import MeshFile, mirrored, unit_of_gravity
from tertiary.hull.formats.rows import Row, as_corners, data_rows, plain_table, read_rows, symmetry_axes
from tertiary.hull.formats.source import CUT_SHORT, WRONG_COUNT, SourceFile
from tertiary.hull.size_limits import check_file_panels


def _header(rows: Iterator[Row]) -> list[Row] | None:
    """The rows of ULEN and GRAV, of ISX and ISY, and of NPAN, after however many lines of title."""
    last: list[Row] = []
    for row in islice((row for row in rows if row.numbers), 12):
        last = [*last[-2:], row]
        if (
            len(last) == 3
            and len(last[0].numbers) == 2
            and last[1].integers(2)
            and (row.integers(1) or row.integers(2))
        ):
            return last
    return None


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return _header(read_rows(start)) is not None


def _coordinates(rows: Iterator[Row], count: int) -> list[float]:
    """The numbers after the header, without remarks or a footer."""
    values: list[float] = []
    footer = None
    for row in data_rows(rows):
        if len(values) >= 12 * count and len(row.numbers) < 3:
            footer = footer or row
            continue
        if row.rest and (
            len(row.numbers) % 3 or not row.numbers or row.rest.lower().lstrip("+-")[:3] in ("nan", "inf")
        ):
            raise row.error("finite coordinates")
        values += row.numbers
    if footer and len(values) > 12 * count and footer.numbers == [len(values) / 12 - count]:
        raise InputError(
            f"line {footer.line} starts a second list of panels, as WAMIT takes for dipoles (NPAND). Plates with no "
            "thickness are not modelled. Give them a thickness, or remove the list."
        )
    return values


def read(source: SourceFile) -> MeshFile:
    """Twelve coordinates for each panel, in any layout."""
    rows = read_rows(source.text)
    header = _header(rows)
    if header is None:
        raise InputError(
            "a WAMIT GDF file starts with a title and the lines 'ULEN GRAV', 'ISX ISY' and 'NPAN', and this one does "
            "not. Check `format`."
        )
    (unit_length, gravity), (count, *definition) = header[0].numbers, map(int, header[2].numbers)
    if any(definition):
        raise InputError(
            f"line {header[2].line} has IGDEF = {definition[0]}: this is WAMIT's higher-order geometry, which holds "
            "patches and not panels. Export a low-order GDF file (WAMIT writes one, *_low.gdf, when ILOWGDF is set)."
        )
    if count < 1:
        raise header[2].error("the number of panels")
    check_file_panels(count)
    axes = symmetry_axes(header[1], header[1].numbers)
    table = plain_table(source.text.split("\n")[header[2].line :])
    values = _coordinates(rows, count) if table is None else table.ravel()
    if len(values) != 12 * count:
        remedy = CUT_SHORT if len(values) < 12 * count and len(values) % 12 else WRONG_COUNT
        raise InputError(f"line {header[2].line} announces {count} panels, but {len(values) / 12:.6g} follow. {remedy}")
    notices = []
    if unit_length != 1:
        message = (
            f"The file has ULEN = {unit_length:g}. As in WAMIT, this does not scale the coordinates. If they are in "
            f"units of ULEN, set `scale` = {unit_length:g}."
        )
        notices.append(Notice("unit_length", message))
    mesh = mirrored(as_corners(values), axes)
    return MeshFile(mesh.corners, (*notices, *mesh.notices), unit_of_gravity("GRAV", gravity))
