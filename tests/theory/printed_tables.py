"""Reading the papers' tables, and their names for the terms."""

import re
from decimal import Decimal

import pytest

from tertiary.theory import pair_transfer, triplet_transfer


def read_table(text):
    """{row: {column: entry as printed}}. A dot is a blank cell."""
    header, *rows = (line.split() for line in text.strip().splitlines())
    return {row[0]: {name: cell for name, cell in zip(header[1:], row[1:], strict=True) if cell != "."} for row in rows}


def as_printed(entry):
    """Within one unit of the last printed digit."""
    return pytest.approx(float(entry), rel=0, abs=10.0 ** Decimal(entry).as_tuple().exponent)


def waves_of(term):
    """ "n-2m" is [(1, "n"), (-1, "m"), (-1, "m")]."""
    parts = re.findall(r"([+-]?)(\d?)([nmp])", term)
    return [(-1 if sign == "-" else 1, name) for sign, count, name in parts for _ in range(int(count or 1))]


def transfer_of(term, wavevectors, water_depth, **method):
    signs, names = zip(*waves_of(term), strict=True)
    vectors = [wavevectors[name] for name in names]
    if len(vectors) == 2:
        return pair_transfer(*vectors, signs[1], water_depth)
    return triplet_transfer(*vectors, signs[1:], water_depth, **method)
