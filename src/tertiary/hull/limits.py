"""Limits of size, and checks of the numbers that describe a mesh."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real

from tertiary.errors import InputError

MAX_PANELS = 40_000
"""Wetted panels and lid together."""
MAX_FILE_PANELS = 500_000
"""Panels in a file, dry ones included."""
MAX_FILE_BYTES = 100_000_000
MAX_STATIONS = 1_000_000


def require_positive(name: str, value: object, *, allow_infinite: bool = False) -> None:
    """Refuse anything but a positive number."""
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not number > 0 or (math.isinf(number) and not allow_infinite):
        raise InputError(f"`{name}` must be a positive number, not {value!r}.")


def check_resolution(wavelength: float, water_depth: float, panel_size: float | None, refinement: float) -> None:
    """Check the arguments that every way of making a hull takes."""
    require_positive("wavelength", wavelength)
    require_positive("water_depth", water_depth, allow_infinite=True)
    require_positive("refinement", refinement)
    if panel_size is not None:
        require_positive("panel_size", panel_size)


def check_panel_count(count: float, remedy: str) -> None:
    """Refuse a mesh before it is made, if it would have too many panels."""
    if count > MAX_PANELS:
        raise InputError(
            f"the mesh needs at least {count:,.0f} panels, and the limit is {MAX_PANELS:,} with the lid. {remedy}"
        )


@contextmanager
def naming(name: object) -> Iterator[None]:
    """Start the message of any InputError from the block with the name of the file or hull."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{name}: "):
            raise
        raise InputError(f"{name}: {error}") from None
