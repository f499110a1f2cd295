"""The API reference is current, and its docstrings keep up with the signatures."""

import inspect
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

maker = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "docs/make_api.py")))


def test_the_page_is_current():
    current = maker.PAGE.read_text(encoding="utf-8") == maker.page()
    assert current, "docs/api.md is out of date. Run `python docs/make_api.py`."


@pytest.mark.parametrize("package", maker.PACKAGES)
def test_docstrings_describe_exactly_the_arguments(package):
    described, taken = {}, {}
    for name, thing in maker.public(package).items():
        if not (isinstance(thing, type) and issubclass(thing, Exception)):
            entries = maker.entries(maker.sections(thing).get("Parameters", ""))
            described[name] = sorted(each.lstrip("*") for head, _ in entries for each in maker.documented_names(head))
            taken[name] = sorted(inspect.signature(thing).parameters)
    assert described == taken
