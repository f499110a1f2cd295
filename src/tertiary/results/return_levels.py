"""Moved to `tertiary.design.return_levels`."""

from tertiary.design.return_levels import RETURN_PERIOD_YEARS, YEAR, Crests, return_level

__all__ = ["RETURN_PERIOD_YEARS", "YEAR", "Crests", "return_level"]
