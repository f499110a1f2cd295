"""A first case file, with waves in proportion to the hull."""

import json
import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tertiary.checks import positive_number
from tertiary.errors import InputError
from tertiary.hull import Hull, Motion, barge_hull, box_hull, read_hull, rigid_dynamics
from tertiary.hull.barge_form import BargeHull
from tertiary.hull.roll_estimate import unsuitability
from tertiary.hull.sea_bed import in_water
from tertiary.hull.sections import Sections
from tertiary.hull.size_limits import LARGEST_HULL
from tertiary.solver.frame import WaveFrame
from tertiary.theory.dispersion import angular_frequency

DEFAULT_BOX = (100.0, 30.0, 6.0)
_ANY_WAVELENGTH = 1e6  # m; for a first look at a mesh, which needs no subdividing
_DENSITY, _GRAVITY = 1025.0, 9.81
_COMMENT_COLUMN = 38

# The example waves feel a shallow hull only if they are short, and reflect most from one that is longer than they are.
_WAVELENGTH_PER_DRAUGHT = 13
_WAVELENGTH_PER_SIZE = (0.5, 0.75)
_MOST_WAVELENGTH_PER_DEPTH = 6
# Other examples, over that wavelength.
_HS, _FREEBOARD, _PANEL_SIZE, _UPWAVE = 0.02, 0.07, 1 / 35, 8
# A ship's usual radii of gyration, over its beam and its length.
_ROLL_RADIUS, _PITCH_RADIUS = 0.35, 0.25
_GM_PER_BEAM = 0.1
_LOW_ROLL_DAMPING = 0.02  # of critical, for a hull whose damping cannot be estimated


@dataclass(frozen=True)
class MeshSource:
    """The keys of [hull] that say how to read a mesh."""

    path: Path
    file_format: str | None = None
    scale: float = 1.0
    translate: tuple[float, float, float] = (0.0, 0.0, 0.0)


class BargeSides(NamedTuple):
    length: float
    beam: float
    depth: float
    draught: float


HullSource = MeshSource | BargeSides | tuple[float, float, float]
"""A mesh, a barge, or a box's length, beam and draught."""


@dataclass(frozen=True)
class Template:
    text: str
    summary: str
    """The hull as it was understood, for the user to check."""


def case_template(folder: Path, source: HullSource, *, floating: bool = False, depth: float = math.inf) -> Template:
    """A case to be saved in `folder`.

    A comment that starts in lower case or with a bracket is a line of TOML, which works when uncommented.
    """
    positive_number("depth", depth, allow_infinite=True)
    hull, shape = _hull_and_lines(source, folder, depth)
    hull = in_water(hull, None, depth)
    if floating and hull.bottom_mounted:
        raise InputError(f"{hull.name}: it stands on the sea bed, so it cannot float. Check the depth.")

    longest_side_along_x = round(hull.length / hull.beam, 3) >= 1
    direction = 90 if longest_side_along_x else 0
    wavelength = _example_wavelength(hull, depth)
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
            _line(f"# panel_size = {_rounded(_PANEL_SIZE * wavelength)}", "automatic if left out"),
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
        [
            _line("# [points]", "fixed to the hull, such as cargo over the side; each gets a clearance"),
            _line(f"# overhang = {_list(_overhang(hull, wavelength))}", "x, y, z"),
        ],
        *_wave_blocks(wavelength, period, direction),
        [
            "# Run-up in long-crested waves grows with upwave: how far the reflections reach into the incoming waves.",
            "# In a basin it is the distance to the wavemaker. In a spread sea, leave it out.",
            "# [domain]",
            _line(f"# upwave = {_rounded(_UPWAVE * wavelength)}", "or duration: the seconds that a wave train lasts"),
        ],
        [
            "[statistics]",
            _freeboard_line(hull, wavelength),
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


def _hull_and_lines(source: HullSource, folder: Path, depth: float) -> tuple[Hull, list[str]]:
    """The hull, and the lines of [hull] that give it."""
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
        return hull, _mesh_lines(source, folder)
    if isinstance(source, BargeSides):
        hull = barge_hull(*source, wavelength=_ANY_WAVELENGTH, water_depth=depth)
        return hull, _barge_lines(source)
    hull = box_hull(*source, wavelength=_ANY_WAVELENGTH, water_depth=depth)
    if max(source) > LARGEST_HULL:
        raise InputError(f"{hull.name}: that is larger than anything afloat. Give its sides in metres.")
    length, beam, draught = map(_number, source)
    return hull, [_line(f"box = {{ length = {length}, beam = {beam}, draught = {draught} }}", "length along x")]


def _barge_lines(sides: BargeSides) -> list[str]:
    given = ", ".join(f"{key} = {_number(value)}" for key, value in sides._asdict().items())
    return [
        "# The bow is at +x. Put in its bilge radius and its rakes, as [length, rise]: the answer hangs on them.",
        f"barge = {{ {given}, bilge_radius = 0, bow_rake = [0, 0], stern_rake = [0, 0] }}",
    ]


def _example_wavelength(hull: Hull, depth: float) -> float:
    size = max(hull.length, hull.beam, hull.draught)
    shortest, longest = (share * size for share in _WAVELENGTH_PER_SIZE)
    wavelength = min(max(_WAVELENGTH_PER_DRAUGHT * hull.draught, shortest), longest)
    return min(wavelength, _MOST_WAVELENGTH_PER_DEPTH * depth)


def _freeboard_line(hull: Hull, wavelength: float) -> str:
    if isinstance(hull, BargeHull):
        freeboard = _number(round(hull.barge.depth - hull.barge.draught, 9))
        return _line(f"# freeboard = {freeboard}", "depth less draught if left out; or [[x, height], ...]")
    return _line(
        f"freeboard = {_rounded(_FREEBOARD * wavelength)}", "deck above the still water, or [[x, height], ...]"
    )


def _overhang(hull: Hull, wavelength: float) -> list[float]:
    """As far out from the starboard side as it is above the water."""
    height = float(_rounded(_FREEBOARD * wavelength))
    stern, starboard, bow, _ = hull.waterline.shape.bounds
    return [*np.round([(stern + bow) / 2, starboard - height], _decimals(hull)), height]


def _wave_blocks(wavelength: float, period: str, direction: float) -> list[list[str]]:
    sea = ['kind = "jonswap"', f"hs = {_rounded(_HS * wavelength)}", f"tp = {period}"]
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
        _line(f"scale = {_number(source.scale)}", "0.001 for millimetres", used=source.scale != 1),
        _line(f"translate = {_list(source.translate)}", "m, after scale", used=any(source.translate)),
    ]


def _motion_lines(hull: Hull, floating: bool) -> list[str]:
    """Upright and stable."""
    radii = _usual_radii(hull)
    kg = _stable_kg(hull, radii)
    if isinstance(hull, BargeHull):
        center = (f"kg = {_number(kg)}", "above the keel; a guess, as are the radii. Or gm, or [[motion.weights]]")
    else:
        place = np.round([*hull.center_of_buoyancy[:2], kg - hull.draught], _decimals(hull))
        center = (f"center_of_mass = {_list(place)}", "a guess, as are the radii. Or kg, above the keel")
    lines = [
        ("[motion]", "the hull floats; without this it is fixed"),
        center,
        (f"radii_of_gyration = {_list(radii)}", "roll, pitch, yaw"),
        _roll_damping(hull),
    ]
    return [_line(toml, comment, used=floating) for toml, comment in lines]


def _usual_radii(hull: Hull) -> list[float]:
    """In roll and pitch a deep hull has at least the radius of a rod as long as its draught."""
    about_x, about_y = (_ROLL_RADIUS, _PITCH_RADIUS) if hull.length >= hull.beam else (_PITCH_RADIUS, _ROLL_RADIUS)
    roll, pitch, rod = about_x * hull.beam, about_y * hull.length, hull.draught / math.sqrt(12)
    return [float(_rounded(radius)) for radius in (max(roll, rod), max(pitch, rod), max(roll, pitch))]


def _stable_kg(hull: Hull, radii: list[float]) -> float:
    """In the waterline, or lower if that leaves too little GM."""
    at_keel = Motion(kg=0, radii_of_gyration=radii)
    heights = rigid_dynamics(hull, at_keel, _DENSITY, _GRAVITY).metacentric_heights
    metacentre = min(height for height in heights if height is not None)  # above the keel
    least_gm = min(_GM_PER_BEAM * min(hull.length, hull.beam), metacentre / 2)
    return round(min(hull.draught, metacentre - least_gm), _decimals(hull) + 1)


def _roll_damping(hull: Hull) -> tuple[str, str]:
    """The line of TOML, and its comment."""
    if unsuitability(hull, Sections.of(hull.panels)):
        return f"roll_damping = {_LOW_ROLL_DAMPING}", "of critical: a low guess, because more is not the safe side"
    return 'roll_damping = "estimate"', "from the hull's sections; more damping is not the safe side"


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


def _line(toml: str, comment: str, used: bool = True) -> str:
    if not used:
        toml = f"# {toml}"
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
