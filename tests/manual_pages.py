"""The manual's pages, for the tests that hold them to the product."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    """`page` is a path, or the name of a page in docs/."""
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def section(page, heading):
    """From that heading to the next of its level or above."""
    level = len(heading.split()[0])
    return re.split(rf"\n#{{2,{level}}} ", text_of(page).split(f"\n{heading}\n")[1])[0]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def names_in(text):
    """The words that stand in backticks."""
    return {name for span in re.findall(r"`([^`\n]+)`", text) for name in re.findall(r"[\w.]+", span)}


def first_column(text):
    return names_in("\n".join(re.findall(r"^\| (`.*?) \|", text, re.MULTILINE)))
