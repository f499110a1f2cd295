import pytest

from tertiary.cases.load import load_case

BOX = "[hull]\nbox = { length = 9, beam = 3, draught = 1 }\n"


@pytest.fixture
def case_with(tmp_path):
    """Load a case with a box and one [[waves]] table, whose keys begin on line 4 if the hull has none."""

    def case_with(wave, hull=""):
        (tmp_path / "case.toml").write_text(f"{BOX}{hull}[[waves]]\n{wave}", encoding="utf-8")
        return load_case(tmp_path / "case.toml")

    return case_with
