"""Write docs/api.md from the docstrings of the public interface: `python docs/make_api.py`."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

PAGE = Path(__file__).with_name("api.md")
PACKAGES = ("tertiary", "tertiary.convergence", "tertiary.measurements", "tertiary.plots", "tertiary.theory")
INTRODUCTION = """\
<!-- Made from the docstrings by docs/make_api.py. Edit those, not this page. -->
# API reference

This page lists the public interface, and [Python](python-api.md) shows it in use. Names that the manual does not
mention may change."""


def public(package: str) -> dict[str, Any]:
    """A package's public functions and classes, in alphabetical order."""
    module = import_module(package)
    names = sorted(module.__all__, key=str.lower)
    return {name: getattr(module, name) for name in names if callable(getattr(module, name))}


def sections(thing: Any) -> dict[str, str]:
    """The parts of a NumPy-style docstring by title. The opening text has the title ""."""
    parts = re.split(r"\n\n(\w+)\n-+\n", inspect.getdoc(thing) or "")
    return dict(zip(["", *parts[1::2]], parts[::2], strict=True))


def entries(section: str) -> Iterator[tuple[str, str]]:
    """Each unindented line, with the indented ones below it joined."""
    for head, rest in re.findall(r"^(\S.*)((?:\n+ .*)*)", section, re.MULTILINE):
        yield head, " ".join(rest.split())


def documented_names(head: str) -> list[str]:
    return head.partition(" : ")[0].split(", ")


def _call(name: str, thing: Any) -> str:
    """The call without its annotations, whose text differs between versions of Python and NumPy."""
    if isinstance(thing, type) and issubclass(thing, Exception):
        return f"class {name}({', '.join(base.__name__ for base in thing.__bases__)})"
    given = inspect.signature(thing).parameters.values()
    return name + str(inspect.Signature([each.replace(annotation=each.empty) for each in given if each.name != "self"]))


def _body(thing: Any) -> Iterator[str]:
    for title, text in sections(thing).items():
        if title in ("Parameters", "Attributes"):
            rows = [f"| {title[:-1].lower()} | meaning |", "|---|---|"]
            for head, meaning in entries(text):
                names = ", ".join(f"`{name}`" for name in documented_names(head))
                rows.append(f"| {names} | " + meaning.replace("|", r"\|") + " |")
            yield "\n".join(rows)
        elif title == "Returns":
            yield from (f"**Returns** `{kind}`. {meaning}".strip() for kind, meaning in entries(text))
        elif title == "References":
            yield "**References.** " + " ".join(" ".join(entry).strip() for entry in entries(text))
        else:
            yield f"**{title}.** {text}" if title else text


def _members(owner: type) -> Iterator[str]:
    """The methods and properties that this package gives a class."""
    ours = [base for base in owner.__mro__ if base.__module__.startswith("tertiary.")]
    for name in sorted({name for base in ours for name in vars(base) if not name.startswith("_")}):
        member = getattr(owner, name)
        if isinstance(member, property) or inspect.isfunction(member) or inspect.ismethod(member):
            label = f"{owner.__name__}.{name}"
            yield f"#### `{label if isinstance(member, property) else _call(label, member)}`"
            yield from _body(member)


def _blocks() -> Iterator[str]:
    yield INTRODUCTION
    rows = ["| package | names |", "|---|---|"]
    for package in PACKAGES:
        links = ", ".join(f"[`{name}`](#{name.lower()})" for name in public(package))
        rows.append(f"| [`{package}`](#{package.replace('.', '')}) | {links} |")
    yield "\n".join(rows)
    for package in PACKAGES:
        yield f"## `{package}`"
        yield sections(import_module(package))[""]
        for name, thing in public(package).items():
            yield f"### `{name}`"
            yield textwrap.fill(_call(name, thing), 110, initial_indent=" " * 4, subsequent_indent=" " * 8)
            yield from _body(thing)
            if isinstance(thing, type):
                yield from _members(thing)


def page() -> str:
    return "\n\n".join(_blocks()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
