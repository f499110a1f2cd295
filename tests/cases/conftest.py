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


@pytest.fixture
def waves(tmp_path, case_with):
    """The waves of a scatter diagram. Further keys begin on line 6."""

    def waves(table, keys=""):
        (tmp_path / "site.csv").write_text(table, encoding="utf-16")
        return case_with(f'kind = "scatter"\npath = "site.csv"\n{keys}').waves

    return waves
