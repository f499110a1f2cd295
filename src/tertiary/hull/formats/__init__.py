"""Mesh files, with one reader for each format."""

from pathlib import Path
from types import ModuleType

from tertiary.errors import InputError
from tertiary.files.text import decode_text, read_bytes
from tertiary.hull.formats import hams, hydrostar, nemoh, stl, through_meshio, wamit
from tertiary.hull.formats.rows import MeshFile, check_file_panels
from tertiary.hull.size_limits import MAX_FILE_BYTES

READERS: dict[str, ModuleType] = {
    "gdf": wamit,
    "wamit": wamit,
    "mar": nemoh,
    "nemoh": nemoh,
    "pnl": hams,
    "hams": hams,
    "hst": hydrostar,
    "hydrostar": hydrostar,
    "stl": stl,
}
KNOWN = "gdf (WAMIT), nemoh, hams, hydrostar, stl, or a format of meshio's such as gmsh, med, obj, ply or vtk"
START_CHARACTERS = 8000


def _format_of(start: str) -> str | None:
    """Formats with a signature come first: WAMIT's and Nemoh's are told only by the pattern of their numbers."""
    for name in ("stl", "hams", "hydrostar"):
        if READERS[name].recognises(start):
            return name
    by_numbers = (name for name in ("nemoh", "wamit") if READERS[name].recognises(start))
    return through_meshio.recognised(start) or next(by_numbers, None)


def read_mesh_file(path: Path, file_format: str | None) -> MeshFile:
    """Read a mesh in the given format, or else in the one that its content shows, or else its extension."""
    content = read_bytes(path, max_bytes=MAX_FILE_BYTES)
    name = None if file_format is None else str(file_format).strip().lower().removeprefix(".")
    if name in (None, "stl") and stl.is_binary(content):
        return stl.read_binary(content)
    try:
        text, undecodable = decode_text(content, path), None
    except InputError as error:
        text, undecodable = None, error
    start = content[:START_CHARACTERS].decode("latin-1") if text is None else text[:START_CHARACTERS]
    name = name or _format_of(start) or path.suffix.lower().removeprefix(".")
    if name in READERS:
        if text is None and name == "stl" and b"\0" in content[:200] and not content.startswith(b"PK"):
            return stl.read_binary(content)
        if undecodable:
            raise undecodable
        mesh: MeshFile = READERS[name].read(text)
        check_file_panels(len(mesh.corners))
        return mesh
    formats = through_meshio.formats_for(name)
    if not formats and file_format:
        raise InputError(f"`format` = {file_format!r} is not known. Use {KNOWN}.")
    if not formats:
        raise undecodable or InputError(f"neither the content nor the name tells the format. Set `format` to {KNOWN}.")
    return through_meshio.read(path, text, formats)
