"""Names that change with anything that would change a result."""

import dataclasses
import hashlib
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.metadata import version

import numpy as np
import shapely

from tertiary.cases.case import Case
from tertiary.results.variables import FORMAT_VERSION
from tertiary.runs.plan import Plan
from tertiary.version import __version__


@cache
def versions() -> dict[str, str]:
    """Of the packages that make the numbers."""
    return {"tertiary": __version__} | {name: version(name) for name in ("capytaine", "numpy", "scipy")}


def wave_fingerprints(plan: Plan) -> list[str]:
    """From the content of each problem, so that comments, file dates and other waves count only if they alter it."""
    shared = _digest(FORMAT_VERSION, versions(), plan.vessel, plan.vessel.setup.key(1.0))
    return [_digest(shared, {**_fields(problem), "vessel": None}) for problem in plan.problems]


def case_fingerprint(case: Case, waves: Sequence[str]) -> str:
    """For a case's files, which also hold its text."""
    return _digest(case.name, case.text, waves)


def _digest(*values: object) -> str:
    digest = hashlib.sha256()
    for part in _parts(values):
        digest.update(len(part).to_bytes(8) + part)
    return digest.hexdigest()[:40]


def _fields(value: object) -> dict[str, object]:
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}  # type: ignore[arg-type]


def _parts(value: object) -> Iterator[bytes]:
    """Every field is walked, so that one added later cannot be forgotten."""
    if value is None or isinstance(value, str | int | float | np.generic):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape}".encode()
        yield value.tobytes()
    elif isinstance(value, shapely.Geometry):
        yield value.wkb
    elif dataclasses.is_dataclass(value):
        yield from _parts(_fields(value))
    elif isinstance(value, dict):
        yield from _parts(list(value.items()))
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}".encode()
        for item in value:
            yield from _parts(item)
    else:
        raise TypeError(f"{type(value).__name__} has no fingerprint")
