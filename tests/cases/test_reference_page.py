"""The reference of case files stays in step with the schema."""

import re
from pathlib import Path

import pytest

from tertiary.cases.load import load_case
from tertiary.cases.schema import SECTIONS
from tertiary.cases.wave_schema import KINDS

PAGE = (Path(__file__).parents[2] / "docs" / "case-files.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "section"), [*SECTIONS.items(), *(("[waves]", kind) for kind in KINDS.values())])
def test_every_key_is_listed_under_its_section(name, section):
    text = PAGE.split(f"## `[{name}]`")[1].split("\n## ")[0]
    assert [key for key in section.model_fields if f"`{key}`" not in text] == []


def test_the_example_loads(tmp_path):
    (tmp_path / "case.toml").write_text(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1])
    assert [wave.name for wave in load_case(tmp_path / "case.toml").waves] == ["storm[tp=7]", "storm[tp=9]"]
