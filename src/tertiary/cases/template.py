"""A first case file, with waves in proportion to the hull."""

import json
import math
import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from tertiary.checks import positive_number
from tertiary.errors import InputError
from tertiary.hull import Hull, Motion, box_hull, read_hull, rigid_dynamics
from tertiary.hull.size_limits import LARGEST_HULL
from tertiary.solver.frame import WaveFrame
from tertiary.theory.dispersion import angular_frequency

DEFAULT_BOX = (100.0, 30.0, 6.0)
_ANY_WAVELENGTH = 1e6  # m; for a first look at a mesh, which needs no subdividing
_DENSITY, _GRAVITY = 1025.0, 9.81
_COMMENT_COLUMN = 38


@dataclass(frozen=True)
class MeshSource:
    """The keys of [hull] that say how to read a mesh."""

    path: Path
    file_format: str | None = None
    scale: float = 1.0
    translate: tuple[float, float, float] = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Template:
    text: str
    summary: str
    """The hull as it was understood, for the user to check."""


def case_template(
    folder: Path, source: MeshSource | tuple[float, float, float], *, floating: bool = False, depth: float = math.inf
) -> Template:
    """A case to be saved in `folder`, for a mesh or for a box's length, beam and draught.

    A comment that starts in lower case or with a bracket is a line of TOML, which works when uncommented.
    """
    positive_number("depth", depth, allow_infinite=True)
    if isinstance(source, MeshSource):
        hull = read_hull(
            source.path,
            wavelength=_ANY_WAVELENGTH,
            water_depth=depth,
            file_format=source.file_format,
            scale=source.scale,
            translate=source.translate,
            subdivide=False,
        )
        shape = _mesh_lines(source, folder)
    else:
        hull = box_hull(*source, wavelength=_ANY_WAVELENGTH, water_depth=depth)
        if max(source) > LARGEST_HULL:
            raise InputError(f"{hull.name}: that is larger than anything afloat. Give its sides in metres.")
        length, beam, draught = map(_number, source)
        shape = [_line(f"box = {{ length = {length}, beam = {beam}, draught = {draught} }}", "length along x")]
    if floating and hull.bottom_mounted:
        raise InputError(f"{hull.name}: it stands on the sea bed, so it cannot float. Check the depth.")

    # The waves meet the longer side, which reflects most. They feel a shallow hull only if they are short.
    size = max(hull.length, hull.beam, hull.draught)
    direction = 90 if hull.length >= hull.beam * (1 - 1e-3) else 0
    wavelength = min(float(np.clip(13 * hull.draught, 0.5 * size, 0.75 * size)), 6 * depth)
    period = _rounded(2 * np.pi / float(angular_frequency(2 * np.pi / wavelength, depth, _GRAVITY)))
    blocks = [
        [
            "# The waves and the freeboard are examples in proportion to the hull: put in your own.",
            "# Units are SI, and z is up from the still water. Remove the # before a key or a [section] to use it.",
            f"title = {_quoted('Run-up on ' + hull.name[:80])}",
        ],
        [
            "[hull]",
            *shape,
            _line(f"# panel_size = {_rounded(wavelength / 35)}", "automatic if left out"),
        ],
        [
            "[water]",
            _line(f"depth = {_number(depth)}", "m")
            if math.isfinite(depth)
            else _line(f"# depth = {_rounded(max(wavelength, 3 * hull.draught))}", "deep if left out"),
            _line("# density = 1000", "1025 if left out"),
        ],
        [] if hull.bottom_mounted else _motion_lines(hull, floating),
        [
            _line("# [gauges]", "if left out, one that faces the waves"),
            _line(f"# side = {_list(_weather_point(hull, direction))}", "x, y: in the water or on the waterline"),
        ],
        *_wave_blocks(wavelength, period, direction),
        [
            "# Run-up in long-crested waves grows with upwave: how far the reflections reach into the incoming waves.",
            "# In a basin it is the distance to the wavemaker. In a spread sea, leave it out.",
            "# [domain]",
            _line(f"# upwave = {_rounded(8 * wavelength)}", "or duration: the seconds that a wave train lasts"),
        ],
        [
            "[statistics]",
            _line(f"freeboard = {_rounded(0.07 * wavelength)}", "deck above the still water, or [[x, height], ...]"),
            _line("# duration = 10800", "s that a sea state lasts"),
            _line("# fractile = 0.9", "the share of such sea states that stay below the design run-up"),
            _line("# limiting_hs = true", "also find the Hs at which the design margin is zero"),
        ],
    ]
    summary = (
        f"{hull.name}: {hull.length:.4g} m along x, {hull.beam:.4g} m along y, draught {hull.draught:.4g} m, "
        f"{'floating' if floating else 'held fixed'}, in waves of {period} s"
    )
    return Template("\n\n".join("\n".join(block) for block in blocks if block) + "\n", summary)


def _wave_blocks(wavelength: float, period: str, direction: float) -> list[list[str]]:
    sea = ['kind = "jonswap"', f"hs = {_rounded(0.02 * wavelength)}", f"tp = {period}"]
    towards = f"direction_deg = {direction}"
    return [
        [
            _line("[[waves]]", "a storm at sea"),
            'name = "storm"',
            *sea,
            _line(towards, "where the waves travel: 0 is +x, 90 is +y"),
            _line("spreading_n = 10", "the n of cos^n; or spreading_s, or spreading_deg"),
        ],
        [
            _line("[[waves]]", "the same as in a basin, to compare; remove it to design for the sea"),
            'name = "long-crested"',
            *sea,
            towards,
        ],
        [
            _line("# [[waves]]", "regular waves"),
            '# name = "swell"',
            '# kind = "regular"',
            f"# period = {period}",
            _line("# steepness = [0.01, 0.02, 0.03]", "height over wavelength; a list sweeps"),
            f"# {towards}",
        ],
    ]


def _mesh_lines(source: MeshSource, folder: Path) -> list[str]:
    # Links in the folders are followed, as ".." will follow them. The file's own name tells its format.
    target = source.path.parent.resolve() / source.path.name
    try:
        path = Path(os.path.relpath(target, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        path = target.as_posix()
    if re.search(r"[\\\x00-\x1f\x7f\ud800-\udfff]", path):
        raise InputError(f"{path!a}: a case file cannot hold a backslash or a control character in a path. Rename it.")
    if path.startswith("~"):  # which would be read as the home folder
        path = f"../{folder.resolve().name}/{path}"
    lines = [_line(f"mesh = {_quoted(path)}", "from this file's folder")]
    if source.file_format is not None:
        lines.append(f"format = {_quoted(source.file_format)}")
    return [
        *lines,
        _line("# " * (source.scale == 1) + f"scale = {_number(source.scale)}", "0.001 for millimetres"),
        _line("# " * (not any(source.translate)) + f"translate = {_list(source.translate)}", "m, after scale"),
    ]


def _motion_lines(hull: Hull, floating: bool) -> list[str]:
    """Upright and stable, with the usual radii of gyration: 0.35 of the breadth and 0.25 of the length.

    In roll and pitch a deep hull has at least that of a rod as long as its draught.
    """
    x, y, _ = hull.center_of_buoyancy
    about_x, about_y = (0.35, 0.25) if hull.length >= hull.beam else (0.25, 0.35)
    usual, rod = (about_x * hull.beam, about_y * hull.length), hull.draught / math.sqrt(12)
    radii = [float(_rounded(radius)) for radius in (max(usual[0], rod), max(usual[1], rod), max(usual))]
    at_keel = Motion(center_of_mass=(x, y, -hull.draught), radii_of_gyration=radii)
    heights = rigid_dynamics(hull, at_keel, _DENSITY, _GRAVITY).metacentric_heights
    metacentre = min(height for height in heights if height is not None)  # above the keel
    z = min(0.0, metacentre - min(0.1 * min(hull.length, hull.beam), metacentre / 2) - hull.draught)
    center = np.round([x, y, z], _decimals(hull))
    lines = [
        ("[motion]", "the hull floats; without this it is fixed"),
        (f"center_of_mass = {_list(center)}", "a guess, as are the radii"),
        (f"radii_of_gyration = {_list(radii)}", "roll, pitch, yaw"),
        ("roll_damping = 0.05", "fraction of critical"),
    ]
    return [_line("# " * (not floating) + toml, comment) for toml, comment in lines]


def _decimals(hull: Hull) -> int:
    """Enough for a position on this hull."""
    return 3 - math.floor(math.log10(min(hull.length, hull.beam)))


def _weather_point(hull: Hull, direction: float) -> list[float]:
    waterline = hull.waterline
    stations = waterline.stations(waterline.shape.length / 200)
    index = WaveFrame.facing(direction, waterline).weather_station(stations, waterline)
    point, decimals = stations.points[index], _decimals(hull)
    if waterline.contains(np.round(point[None], decimals))[0]:
        point = point + stations.normals[index] * 10.0**-decimals
    return np.round(point, decimals).tolist()


def _line(toml: str, comment: str) -> str:
    return f"{toml:<{_COMMENT_COLUMN - 2}}  # {comment}"


def _number(value: float) -> str:
    return f"{value + 0.0:.12g}"


def _rounded(value: float) -> str:
    return _number(float(f"{value:.2g}"))


def _list(values: ArrayLike) -> str:
    return f"[{', '.join(map(_number, np.ravel(values)))}]"


def _quoted(text: str) -> str:
    """A TOML string, which has JSON's escapes."""
    return json.dumps(text, ensure_ascii=False)
