"""Names that change with anything that would change a result."""

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path

import numpy as np
import shapely

from tertiary.cases.case import Case
from tertiary.runs.plan import Plan
from tertiary.sea import Sea
from tertiary.version import __version__

_PACKAGE = Path(__file__).parents[1]
_EDGES_HZ = np.geomspace(1e-3, 30, 400)  # between which a spectrum is sampled, beyond its band too


@cache
def versions() -> dict[str, str]:
    """Of the packages that make the numbers. Ours has a digest of its source, as its version moves only at releases."""
    files = (path for pattern in ("*.py", "templates/*.*") for path in _PACKAGE.rglob(pattern) if path.name[0] != ".")
    source = sorted((path.relative_to(_PACKAGE).as_posix(), path.read_text("utf-8")) for path in files)
    ours = f"{__version__}+{_digest(source)[:12]}"
    return {"tertiary": ours} | {name: version(name) for name in ("capytaine", "numpy", "scipy")}


def wave_fingerprints(plan: Plan) -> list[str]:
    """From the content of each problem, so that comments, file dates and other waves count only if they alter it."""
    shared = _digest(versions(), plan.vessel, plan.vessel.setup.digest)
    return [_digest(shared, {**_fields(problem), "vessel": None}) for problem in plan.problems]


def case_fingerprint(case: Case, waves: Sequence[str]) -> str:
    """For a case's files, which also hold its text."""
    return _digest(case.name, case.text, case.files_digest, waves)


def _digest(*values: object) -> str:
    digest = hashlib.sha256()
    for part in _parts(values):
        digest.update(len(part).to_bytes(8) + part)
    return digest.hexdigest()[:40]


def _fields(value: object) -> dict[str, object]:
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}  # type: ignore[arg-type]


def _parts(value: object) -> Iterator[bytes]:
    """Every field is walked, so that one added later cannot be forgotten."""
    if value is None or isinstance(value, str | bytes | int | float | complex | np.generic):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape}".encode()
        yield value.tobytes()
    elif isinstance(value, shapely.Geometry):
        yield value.wkb
    elif isinstance(value, Sea) and value.variance:
        yield from _parts(_fields(value) | {"variance": value.variance(_EDGES_HZ)})
    elif isinstance(value, partial):
        yield from _parts([value.func.__qualname__, value.args, value.keywords])
    elif dataclasses.is_dataclass(value):
        yield from _parts(_fields(value))
    elif isinstance(value, Mapping):
        yield from _parts(list(value.items()))
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}".encode()
        for item in value:
            yield from _parts(item)
    else:
        raise TypeError(f"{type(value).__name__} has no fingerprint")
