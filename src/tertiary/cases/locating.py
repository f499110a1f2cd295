"""Give a refused value the file, the line and the section in which it stands."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from tertiary.cases.section import UnknownKeyError
from tertiary.cases.source import Place, Source
from tertiary.cases.unknown_keys import unknown_key_advice
from tertiary.cases.wave_builder import PartError
from tertiary.errors import ParameterError

_INNER_TABLES = ("barge", "box", "bilge_keels", "time_series", "hull", "motion")
_INNER_LISTS = {"parts": "part", "weights": "weight"}


@contextmanager
def located(source: Source, *place: str | int) -> Iterator[None]:
    """For the errors of a block that reads the value at this place, such as ("waves", 0)."""
    try:
        yield
    except ValidationError as failure:
        first = failure.errors()[0]
        error = first.get("ctx", {}).get("error") or ParameterError(f"{first['msg']}.")
        raise _with_place(source, (*place, *first["loc"]), error) from None
    except PartError as error:
        raise _with_place(source, (*place, "parts", error.index), error) from None
    except ParameterError as error:
        raise _with_place(source, place, error) from None


def _with_place(source: Source, place: Place, error: Exception) -> Exception:
    message, key = str(error), getattr(error, "key", None)
    if isinstance(error, UnknownKeyError):
        message += " " + unknown_key_advice(error, place)
    if inner := _innermost_table(place):
        message = f"in {inner}, {message}"
    return source.error((*place, key) if key else place, message)


def _innermost_table(place: Place) -> str | None:
    """Within the section. Such a table is often written on one line with others, so the line does not tell."""
    found = None
    for index, step in enumerate(place[1:], 1):
        if step == "points" or place[0] in ("gauges", "points"):  # what follows is a name of the user's
            break
        if step in _INNER_TABLES:
            found = str(step)
        elif isinstance(step, int) and place[index - 1] in _INNER_LISTS:
            found = f"{_INNER_LISTS[str(place[index - 1])]} {step + 1}"
    return found
