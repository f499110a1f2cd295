"""The docstrings, from which the site builds the API reference, keep up with the signatures."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs/api.md"
PACKAGES = re.findall(r"automodule:: (\S+)", PAGE.read_text(encoding="utf-8"))


def described_arguments(thing):
    section = re.search(r"^Parameters\n-+\n(.*?)(?:\n\n\w+\n-+\n|\Z)", inspect.getdoc(thing), re.DOTALL | re.MULTILINE)
    heads = re.findall(r"^\S.*", section[1], re.MULTILINE) if section else []
    return sorted(name.lstrip("*") for head in heads for name in head.partition(" : ")[0].split(", "))


@pytest.mark.parametrize("package", PACKAGES)
def test_docstrings_describe_exactly_the_arguments(package):
    module = import_module(package)
    public = {name: getattr(module, name) for name in module.__all__}
    errors = [name for name, thing in public.items() if isinstance(thing, type) and issubclass(thing, Exception)]
    callables = {name: thing for name, thing in public.items() if callable(thing) and name not in errors}
    assert callables
    assert {name: described_arguments(thing) for name, thing in callables.items()} == {
        name: sorted(inspect.signature(thing).parameters) for name, thing in callables.items()
    }
