"""Read a case file's bodies: its [[bodies]], or the one that its [hull] and [motion] describe."""

from typing import Any

from tertiary.cases import body_schema
from tertiary.cases.body_schema import BodySection, HullSection, MotionSection
from tertiary.cases.locating import located
from tertiary.cases.schema import StatisticsSection
from tertiary.cases.source import Source
from tertiary.hull.assembly import MAX_BODIES

LONE_BODY = "hull"
"""The name of the body in a case with no [[bodies]]."""
_SAME_BEARING_DEG = 0.1


def load_bodies(source: Source, statistics: StatisticsSection, context: dict[str, Any]) -> tuple[BodySection, ...]:
    if "bodies" not in source.values:
        return (_lone_body(source, statistics, context),)
    _refuse_lone_sections(source, statistics)
    listed = source.values["bodies"]
    if not 1 <= len(listed) <= MAX_BODIES:
        raise source.error(("bodies",), f"there are {len(listed):,} bodies. Give from 1 to {MAX_BODIES}.")
    bodies: dict[str, BodySection] = {}
    for index, given in enumerate(listed):
        with located(source, "bodies", index):
            body = BodySection.model_validate(given, context=context)
        if body.name in bodies:
            raise source.error(("bodies", index, "name"), f"two bodies are named {body.name!r}. Rename one.")
        bodies[body.name] = body
    return tuple(bodies.values())


def _lone_body(source: Source, statistics: StatisticsSection, context: dict[str, Any]) -> BodySection:
    given = source.values
    with located(source, "hull"):
        hull = HullSection.model_validate(given["hull"], context=context)
    with located(source, "motion"):
        motion = MotionSection.model_validate(given["motion"]) if "motion" in given else None
    with located(source, "points"):
        points = body_schema.named_points("points", given.get("points", {}))
    with located(source):
        return BodySection(name=LONE_BODY, hull=hull, motion=motion, freeboard=statistics.freeboard, points=points)


def _refuse_lone_sections(source: Source, statistics: StatisticsSection) -> None:
    """Among several bodies, nothing would say which of them these belong to."""
    for key in ("hull", "motion", "points"):
        if key in source.values:
            raise source.error(
                (key,),
                f"[{key}] cannot stand beside [[bodies]], where each body has its own. Move it into one of them, as "
                f"[bodies.{key}] or {key} = {{ ... }}.",
            )
    if statistics.freeboard is not None:
        raise source.error(
            ("statistics", "freeboard"),
            "with [[bodies]], each body has its own freeboard. Move it into the body whose deck it is.",
        )


def heading_of_axes(source: Source, bodies: tuple[BodySection, ...]) -> float | None:
    """The compass bearing of the case's +x, from that of any body's own. Bearings run clockwise, and rotations not."""
    heading = None
    for index, body in enumerate(bodies):
        if body.hull.heading_deg is None:
            continue
        implied = body.hull.heading_deg + body.rotation_deg
        if heading is None:
            heading = implied
        elif abs((implied - heading + 180) % 360 - 180) > _SAME_BEARING_DEG:
            raise source.error(
                ("bodies", index, "hull", "heading_deg"),
                f"heading_deg is {body.hull.heading_deg:g}, but the rotations and an earlier body's heading make it "
                f"{(heading - body.rotation_deg) % 360:g}. Give heading_deg for one body, and turn the others with "
                "rotation_deg, which is anticlockwise.",
            )
    return heading if heading is None or abs(heading) <= 360 else heading % 360
