"""The kinds of value in a case file, each checked with a message in the file's own terms."""

import datetime
import math
import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationInfo

from tertiary import checks
from tertiary.errors import ParameterError

MAX_NAME_LENGTH = 100
MAX_LIST_LENGTH = 5000
BACKSLASH_ADVICE = "Write a path with forward slashes, or put it in single quotes: 'meshes\\barge.gdf'."

Check = Callable[[str, Any], Any]


def checked(check: Check) -> BeforeValidator:
    """Make a check of (key, value) a field's validator. TOML has no None, so that comes from Python and means unset."""

    def validate(value: Any, info: ValidationInfo) -> Any:
        return None if value is None else check(str(info.field_name), value)

    return BeforeValidator(validate)


def shown(value: Any) -> str:
    """A value about as the file has it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return "a table"
    written = value.isoformat() if isinstance(value, datetime.date | datetime.time) else repr(value)
    return written if len(written) <= 60 else written[:57] + "..."


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {name.lower(): name for name in known}
    return next((by_lower[match] for match in get_close_matches(word.lower()[:100], by_lower, 1, cutoff)), None)


def number(key: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        advice = ""
        if isinstance(value, str):
            infinite = value.lower().startswith(("inf", "deep"))
            advice = " Write inf, with no quotes." if infinite else " Write it with no quotes or unit, as in 7.5."
        elif isinstance(value, list):
            advice = " Only the numbers that describe a wave can be swept."
        raise ParameterError(f"{key} must be a number, not {shown(value)}.{advice}", key)
    return checks.number(key, value)


def positive(key: str, value: Any) -> float:
    return checks.positive_number(key, number(key, value))


def depth(key: str, value: Any) -> float:
    if isinstance(value, int | float) and value <= 0:
        raise ParameterError(f"{key} must be greater than 0, not {shown(value)}. For deep water write inf.", key)
    return math.inf if value == math.inf else positive(key, value)


def between(low: float, high: float) -> Check:
    return lambda key, value: checks.within(key, number(key, value), (low, high))


def whole(low: int, high: int) -> Check:
    return lambda key, value: checks.whole(key, value if type(value) is int else number(key, value), low, high)


def flag(key: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise ParameterError(f"{key} must be true or false, with no quotes, not {shown(value)}.", key)
    return value


def text(key: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ParameterError(f"{key} must be text in quotes, not {shown(value)}.", key)
    return value


def name(key: str, value: Any) -> str:
    tidy = re.sub(r"[^\S\t\n\r]+", " ", text(key, value)).strip()
    if not 0 < len(tidy) <= MAX_NAME_LENGTH or not tidy.isprintable():
        raise ParameterError(f"{key} must be 1 to {MAX_NAME_LENGTH} printable characters, not {shown(value)}.", key)
    return tidy


def choice(*options: str, aliases: dict[str, str] | None = None) -> Check:
    def check(key: str, value: Any) -> str:
        word = text(key, value).strip().lower()
        if word not in options:
            near = nearest((aliases or {}).get(word, word), options)
            hint = f' Did you mean "{near}"?' if near else ""
            raise ParameterError(f"{key} cannot be {shown(value)}.{hint} The choices are {', '.join(options)}.", key)
        return word

    return check


def _check_length(key: str, length: int) -> None:
    if length > MAX_LIST_LENGTH:
        raise ParameterError(f"{key} lists {length:,} values, and the limit is {MAX_LIST_LENGTH:,}. Keep fewer.", key)


def numbers(count: int | None = None, form: str = "a list of numbers") -> Check:
    def check(key: str, value: Any) -> tuple[float, ...]:
        if not isinstance(value, list | tuple) or not value or len(value) != (count or len(value)):
            too_many = count and isinstance(value, list) and len(value) > count
            commas = too_many and all(isinstance(item, int) for item in value)
            advice = " Write decimals with a point." if commas else ""
            raise ParameterError(f"{key} must be {form}, not {shown(value)}.{advice}", key)
        _check_length(key, len(value))
        return tuple(number(f"each item of {key}", item) for item in value)

    return check


def matrix(key: str, value: Any) -> tuple[Any, ...]:
    """A list of numbers, or of rows of numbers. Its shape is for the caller to check."""
    if isinstance(value, list | tuple) and value and all(isinstance(row, list | tuple) for row in value):
        _check_length(key, sum(map(len, value)))
        return tuple(numbers()(key, row) for row in value)
    return numbers(form="a list of numbers, or of rows of numbers")(key, value)


def sweep(check: Check) -> Check:
    """One value, or a list of distinct ones."""

    def check_each(key: str, value: Any) -> Any:
        if not isinstance(value, list | tuple):
            return check(key, value)
        if not value or any(isinstance(item, list) for item in value):
            raise ParameterError(f"{key} must be one value or a flat list of values, not {shown(value)}.", key)
        _check_length(key, len(value))
        items: dict[Any, None] = {}
        for item in (check(key, item) for item in value):
            if item in items:
                raise ParameterError(f"{key} lists {shown(item).removesuffix('.0')} twice. Keep one.", key)
            items[item] = None
        return tuple(items)

    return check_each


def _existing_file(value: Any, info: ValidationInfo) -> Path | None:
    if value is None:
        return None
    key = str(info.field_name)
    given = str(value) if isinstance(value, Path) else text(key, value).strip()
    if re.search(r"[\x00-\x1f]", given):
        raise ParameterError(
            f"{key} holds a control character, because in double quotes a backslash starts an escape: "
            f"{shown(value)}. {BACKSLASH_ADVICE}",
            key,
        )
    try:
        folder = (info.context or {}).get("folder", Path())
        path: Path = (folder / Path(given.replace("\\", "/")).expanduser()).resolve()
        if path.is_dir():
            raise ParameterError(f"{key} names a folder, {path}. Name a file.", key)
        if path.exists():
            (info.context or {}).get("files", []).append(path)
            return path
        near = nearest(path.name, (file.name for file in path.parent.iterdir()), 0.75) if path.parent.is_dir() else None
    except (OSError, RuntimeError) as error:
        raise ParameterError(f"{key} names {shown(value)}, which cannot be reached ({error}).", key) from None
    hint = f"Did you mean {near!r}?" if near else "A relative path starts from the case file's folder."
    raise ParameterError(f"{key} names {path}, and there is no such file. {hint}", key)


Number = Annotated[float, checked(number)]
Positive = Annotated[float, checked(positive)]
Flag = Annotated[bool, checked(flag)]
Text = Annotated[str, checked(text)]
Point = Annotated[tuple[float, float, float], checked(numbers(3, "three numbers, [x, y, z]"))]
Matrix = Annotated[tuple[Any, ...], checked(matrix)]
ExistingFile = Annotated[Path, BeforeValidator(_existing_file)]
