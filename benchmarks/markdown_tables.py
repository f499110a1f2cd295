"""Figures as the tables of the README beside this file."""

import re
from pathlib import Path

PAGE = Path(__file__).with_name("README.md")
MANUAL = Path(__file__).parents[1] / "docs"


def publish(header, rows):
    """Print a table, and put it in place of the page's table that has the same header, or else at the end."""
    first, *rest = (f"| {' | '.join(map(str, line))} |\n" for line in [header, *rows])
    table = "".join([first, "|---" * len(header) + "|\n", *rest])
    print(table, flush=True)
    text, count = re.subn(rf"(?m)^{re.escape(first)}(\|.*\n)*", lambda _: table, PAGE.read_text(encoding="utf-8"))
    if count > 1:
        raise SystemExit(f"{PAGE} has {count} tables with that header.")
    if not count:
        text += f"\n{table}"
    PAGE.write_text(text, encoding="utf-8")


def signed(value, digits=1):
    return f"{value:+.{digits}f}".replace("-", "−") if round(value, digits) else f"{0:.{digits}f}"


def percent(value, reference, digits=1):
    """How far a value is above a reference."""
    return f"{signed(100 * (value / reference - 1), digits)} %"


def span(ratios, digits=1):
    """The range of some values over their references."""
    return f"{signed(100 * (min(ratios) - 1), digits)} to {percent(max(ratios), 1, digits)}"
