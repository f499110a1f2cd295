"""Mesh files, with one reader for each format."""

from pathlib import Path
from types import ModuleType

import numpy as np

from tertiary.errors import InputError
from tertiary.hull.formats import (
    abaqus,
    foreign,
    gmsh,
    hams,
    hydrostar,
    med,
    nastran,
    nemoh,
    obj,
    off,
    ply,
    stl,
    through_meshio,
    vtk_legacy,
    vtk_xml,
    wamit,
)
from tertiary.hull.formats.mesh_file import MeshFile, mirrored
from tertiary.hull.formats.source import SourceFile

# The values of `format`, which are also the extensions.
NAMES = {
    wamit: ("gdf", "wamit"),
    nemoh: ("nemoh", "mar"),
    hams: ("hams", "pnl"),
    hydrostar: ("hydrostar", "hst"),
    stl: ("stl",),
    obj: ("obj",),
    ply: ("ply",),
    off: ("off",),
    gmsh: ("gmsh", "msh"),
    med: ("med",),
    vtk_legacy: ("vtk",),
    vtk_xml: ("vtp", "vtu", "vts"),
    nastran: ("nastran", "bdf", "nas", "fem"),
    abaqus: ("abaqus", "inp"),
}
READERS: dict[str, ModuleType] = {name: reader for reader, names in NAMES.items() for name in names}
KNOWN = "gdf (WAMIT), nemoh, hams, hydrostar, stl, obj, ply, off, gmsh, med, vtk, vtp, vtu, nastran and abaqus"


def _name(name: str) -> str | None:
    """The format that goes by this name or extension."""
    return NAMES[READERS[name]][0] if name in READERS else through_meshio.format_named(name)


def _first_to_recognise(source: SourceFile, *readers: ModuleType) -> str | None:
    return next((NAMES[reader][0] for reader in readers if reader.recognises(source.start)), None)


def _format_of(source: SourceFile) -> str | None:
    """From the surest signs to the least sure: WAMIT's and Nemoh's files are told only by the pattern of numbers."""
    if stl.is_binary(source.content):
        return "stl"
    if source.start.startswith(med.HDF5) and b"ENS_MAA" in source.content:
        return "med"
    if name := _first_to_recognise(source, ply, off, vtk_legacy, vtk_xml, gmsh, stl, hams):
        return name
    foreign.check_content(source, KNOWN)
    return (
        _first_to_recognise(source, hydrostar, nastran, abaqus, obj)
        or through_meshio.recognised(source.start)
        or _first_to_recognise(source, nemoh, wamit)
    )


def _read_as(source: SourceFile, name: str) -> MeshFile:
    # Numbers that overflow are refused below, by their place.
    with np.errstate(all="ignore"):
        mesh: MeshFile = READERS[name].read(source) if name in READERS else through_meshio.read(source, name)
    if len(mesh.corners) == 0:
        raise InputError("the file holds no panels. Export the mesh again.")
    return mesh._replace(corners=mirrored(mesh.corners, ()).corners)


def _read_as_told(source: SourceFile, file_format: str) -> MeshFile:
    word = file_format.strip().lower().removeprefix(".")
    # Fluent and Gmsh share an extension.
    name = "ansys" if word == "msh" and through_meshio.recognised(source.start) == "ansys" else _name(word)
    if name is None:
        foreign.check_content(source, KNOWN)
        raise InputError(f"`format` = {file_format!r} is not known. The formats are {KNOWN}.")
    try:
        return _read_as(source, name)
    except InputError as error:
        if (shown := _format_of(source)) in (None, name):
            raise
        raise InputError(f"{error} Its content looks like {shown}: leave out `format`.") from None


def read_mesh_file(path: Path, file_format: str | None) -> MeshFile:
    """Read a mesh in the given format, or else in the one that its content shows, or else its extension."""
    source = SourceFile.of(path)
    if file_format:
        return _read_as_told(source, str(file_format))
    suffix = path.suffix.lower().removeprefix(".")
    if name := _format_of(source) or (suffix not in through_meshio.VAGUE_SUFFIXES and _name(suffix)):
        return _read_as(source, name)
    foreign.check_suffix(suffix, KNOWN)
    source.check_text()
    raise InputError(f"neither the content nor the name tells the format. Set `format` to one of {KNOWN}.")
