"""A case's bodies, meshed and put in their places."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from tertiary.cases.body_schema import BodySection
from tertiary.cases.case import Case
from tertiary.errors import InputError, naming
from tertiary.hull import Assembly, Hull, assemble, barge_hull, box_hull, read_hull


def assembly_of(case: Case, wavelength: float, refinement: float = 1.0) -> Assembly:
    """For waves down to `wavelength` (m). `refinement` divides the side of every panel."""
    bodies = []
    for body in case.bodies:
        with naming(_place(case, body.name, "hull")):
            bodies.append(body.with_hull(_hull(case, body, wavelength, refinement)))
    with _naming_the_file(case):
        assembly = assemble(
            bodies,
            wavelength=wavelength,
            water_depth=case.water.depth,
            density=case.water.density,
            gravity=case.water.gravity,
            naming_part=lambda body, part: naming(_place(case, body.name, part)),
        )
    if all(body.hull.symmetry for body in case.bodies):
        return assembly
    return replace(assembly, hull=assembly.hull.without_symmetry())


def _place(case: Case, name: str, part: str) -> str:
    return f"{case.path}, [[bodies]] {name!r}, {part}" if case.lists_bodies else f"{case.path}, [{part}]"


@contextmanager
def _naming_the_file(case: Case) -> Iterator[None]:
    """For the refusals that concern no one body, such as that of an overlap."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{case.path}, "):
            raise
        raise InputError(f"{case.path}, [[bodies]]: {error}") from None


def _hull(case: Case, body: BodySection, wavelength: float, refinement: float) -> Hull:
    given = body.hull
    meshing: dict[str, Any] = {
        "wavelength": wavelength,
        "water_depth": case.water.depth,
        "panel_size": given.panel_size,
        "refinement": refinement,
    }
    if given.barge is not None:
        weights = () if body.motion is None else body.motion.as_motion().weights
        return barge_hull(**dict(given.barge), weights=weights, density=case.water.density, **meshing)
    if given.box is not None:
        return box_hull(**dict(given.box), **meshing)
    return read_hull(
        str(given.mesh),
        file_format=given.format,
        scale=given.scale,
        translate=given.translate,
        subdivide=given.subdivide,
        **meshing,
    )
