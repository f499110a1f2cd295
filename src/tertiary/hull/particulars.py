"""A body's dimensions, loading and damping in an engineer's words, for `check` and a report's first page."""

import math

import numpy as np

from tertiary.hull.barge_form import Barge, BargeHull
from tertiary.hull.dynamics import Dynamics
from tertiary.hull.hull import Hull
from tertiary.hull.joining import Placement
from tertiary.hull.loading import keel_level
from tertiary.hull.motion import Motion, square_matrix
from tertiary.hull.roll import Roll
from tertiary.hull.weights import KG_PER_TONNE

_MOST_NAMED_WEIGHTS = 6
_LARGEST_MODEL = 15  # m across


def particulars_of(
    hull: Hull, motion: Motion | None, dynamics: Dynamics | None, placement: Placement, density: float
) -> dict[str, str]:
    """By label. The hull and the dynamics are in the body's own axes."""
    facts = {"Hull": _shape(hull), "Draught": _draught(hull)}
    if placement != Placement():
        x, y = placement.position
        facts["Place"] = f"x = {x:.10g} m, y = {y:.10g} m"
        if placement.rotation_deg:
            facts["Place"] += f", turned by {placement.rotation_deg:g}°"
    if not hull.bottom_mounted:
        facts["Displacement"] = f"{_tonnes(density * hull.volume)}, {_rounded(hull.volume)} m³"
    if dynamics is None or not dynamics.dofs:
        return facts | {"Motions": "none: it is held fixed"}
    facts["Motions"] = _motions(motion, dynamics)
    if motion is not None and motion.weights:
        facts["Weights"] = _weights(motion)
    if loading := _loading(hull, motion, dynamics):
        facts["Loading"] = loading
    if dynamics.rolls:
        facts["Roll damping"] = _roll_damping(dynamics.rolls[0])
    matrices = {} if motion is None else {"Moorings": motion.stiffness, "Other damping": motion.damping}
    for label, values in matrices.items():
        if values is not None and (diagonal := np.diag(square_matrix(values))).any():
            facts[label] = f"{', '.join(f'{term:.3g}' for term in diagonal)} from surge to yaw, in SI units"
    return facts


def metres(value: float, hull: Hull) -> str:
    """To the centimetre at full scale, and to the millimetre on a model."""
    decimals = 2 if hull.waterline.diameter > _LARGEST_MODEL else 3
    return f"{value:z.{decimals}f} m"


def _tonnes(mass: float) -> str:
    return f"{_rounded(mass / KG_PER_TONNE)} t"


def _rounded(value: float) -> str:
    """To four digits, or to a whole number."""
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _shape(hull: Hull) -> str:
    if isinstance(hull, BargeHull):
        return _barge(hull.barge)
    if hull.name.startswith("box "):
        return hull.name
    return f"{hull.name}, {hull.length:.4g} m along x and {hull.beam:.4g} m along y"


def _barge(barge: Barge) -> str:
    parts = [barge.name, f"bilge radius {barge.bilge_radius:g} m" if barge.bilge_radius else "sharp bilges"]
    for end, rake in (("bow", barge.bow_rake), ("stern", barge.stern_rake)):
        if rake.length:
            parts.append(f"{end} rising {rake.rise:g} m over {rake.length:g} m")
    return ", ".join(parts)


def _draught(hull: Hull) -> str:
    draught = metres(-keel_level(hull), hull)
    if hull.bottom_mounted:
        return f"{draught}: it stands on the sea bed"
    if isinstance(hull, BargeHull) and (trim := hull.barge.trim):
        difference = metres(abs(math.tan(trim)) * hull.barge.length, hull)
        return f"{draught} amidships, trim {difference} by the {'bow' if trim > 0 else 'stern'}"
    return draught


def _motions(motion: Motion | None, dynamics: Dynamics) -> str:
    if motion is None:
        return ", ".join(dynamics.dofs)
    return f"all but {', '.join(motion.locked).lower()}" if motion.locked else "free in all six"


def _weights(motion: Motion) -> str:
    heaviest = sorted(motion.weights, key=lambda weight: -weight.tonnes)
    named = [f"{weight.name} {_tonnes(KG_PER_TONNE * weight.tonnes)}" for weight in heaviest[:_MOST_NAMED_WEIGHTS]]
    if others := heaviest[_MOST_NAMED_WEIGHTS:]:
        named.append(f"{len(others)} more of {_tonnes(KG_PER_TONNE * sum(weight.tonnes for weight in others))} in all")
    return ", ".join(named)


def _loading(hull: Hull, motion: Motion | None, dynamics: Dynamics) -> str:
    parts = []
    if motion is not None:
        if motion.mass is not None:
            parts.append(f"mass {_tonnes(dynamics.mass)}")
        parts.append(f"KG {metres(_height_above_keel(hull, dynamics), hull)}")
    transverse, longitudinal = dynamics.metacentric_heights
    if transverse is not None and longitudinal is not None:
        parts.append(f"GM {metres(transverse, hull)} transverse and {longitudinal:.4g} m longitudinal")
    radii = [
        f"{math.sqrt(dynamics.inertia[index, index] / dynamics.mass):.3g} m in {name.lower()}"
        for index, name in enumerate(dynamics.dofs)
        if motion is not None and dynamics.rotational[index]
    ]
    if radii:
        parts.append(f"radii of gyration {', '.join(radii)}")
    return "; ".join(parts)


def _height_above_keel(hull: Hull, dynamics: Dynamics) -> float:
    up = hull.barge.axes[:, 2] if isinstance(hull, BargeHull) else np.array([0, 0, 1])
    return float(dynamics.center @ up - keel_level(hull))


def _roll_damping(roll: Roll) -> str:
    if roll.estimate is not None:
        keels = roll.estimate.keels
        if keels is None:
            return f"estimated by Ikeda's method, with no bilge keels: b = {roll.estimate.quadratic(0):.2g} N m s²"
        return f"estimated by Ikeda's method, with bilge keels {keels.length:g} x {keels.width:g} m"
    parts = []
    if roll.fraction:
        parts.append(f"{100 * roll.fraction:.3g} % of critical")
    if roll.in_matrix:
        parts.append(f"{roll.in_matrix:.3g} N m s")
    if roll.quadratic:
        parts.append(f"quadratic, b = {roll.quadratic:.3g} N m s²")
    return f"{' and '.join(parts)}, as given" if parts else "none but the waves' own"
