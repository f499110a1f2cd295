"""The tail against the law that the records were drawn from."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import optimize, special

from tertiary.cases.load import load_case
from tertiary.cases.scatter import ReadingKeys, read_scatter, with_tail
from tertiary.climate import SiteClimate
from tertiary.errors import InputError
from tertiary.plots.climate import draw_periods, draw_tail

YEAR = 365.25 * 86400
TIMES = np.arange(np.datetime64("2015-01-01T00:00"), np.datetime64("2020-01-01T00:00"), np.timedelta64(3, "h"))
BOX = "[hull]\nbox = { length = 9, beam = 3, draught = 1 }\nheading_deg = 0\n"


def known_law(for_hs, for_period):
    """From standard normal numbers: a Weibull law for Hs, and a lognormal one for Tp."""
    hs = 0.4 + 1.9 * (-np.log(special.ndtr(-for_hs))) ** (1 / 1.4)
    return hs, np.exp(1.134 + 0.892 * hs**0.225 + 0.1 * for_period)


def level(hs, period, probability, power=0):
    """Of a response with the standard deviation Hs T^power, once in 100 years."""
    sigma, crests = hs * period**power, probability * 100 * YEAR / period
    return optimize.brentq(lambda r: crests @ np.exp(-(r**2) / (2 * sigma**2)) - 1, 0, 10 * sigma.max())


def arrays(diagram):
    return np.array([[state.parameters["hs"], state.parameters["tp"], state.weight] for state in diagram.states]).T


def write_series(path, seed, extra="", directions=None):
    hs, tp = known_law(*np.random.default_rng(seed).standard_normal((2, len(TIMES))))
    columns = [TIMES.astype(str), hs.round(2).astype(str), tp.round(2).astype(str)]
    header = "time,Hs,Tp"
    if directions:
        columns, header = [*columns, directions(hs).astype(str)], f"{header},mwd"
    path.write_text("\n".join([header, *map(",".join, zip(*columns, strict=True)), extra]))
    return hs.round(2), tp.round(2)


def waves(folder, name, keys='tail = "weibull"'):
    (folder / "case.toml").write_text(f'{BOX}[[waves]]\nkind = "scatter"\npath = "{name}"\n{keys}\n')
    return load_case(folder / "case.toml").waves


def test_a_recorded_storm_of_an_odd_period_keeps_its_count(tmp_path):
    write_series(path := tmp_path / "site.csv", 0, extra="2020-01-01T00:00,7.2,24.5")
    _, tp, probability = arrays(with_tail(read_scatter(path, ReadingKeys()), path, 3.3, (100,)))
    assert probability[tp > 24].sum() / probability.sum() == pytest.approx(1 / len(TIMES), rel=0.3)


def test_five_years_give_the_laws_own_100_year_level(tmp_path):
    normal = np.meshgrid(np.linspace(-4, 7.5, 400), np.linspace(-5, 5, 41))
    density = np.exp(-(normal[0] ** 2 + normal[1] ** 2) / 2).ravel()
    law = (*known_law(normal[0].ravel(), normal[1].ravel()), density / density.sum())
    errors = []
    for seed in range(10):
        write_series(path := tmp_path / "site.csv", seed)
        seas = arrays(with_tail(read_scatter(path, ReadingKeys()), path, 3.3, (100,)))
        errors.append([level(*seas, power) / level(*law, power) - 1 for power in (0, -1)])
    assert ((np.abs(errors) < 0.06).sum(axis=0) >= 9).all()


@pytest.mark.parametrize("keys", ["", 'tail = "weibull"'])
def test_a_series_and_its_diagram_give_the_same_seas(tmp_path, keys):
    hs, tp = write_series(tmp_path / "series.csv", 1)
    counts = np.histogram2d(hs, tp, [np.arange(0, 20.1, 0.5), np.arange(31)])[0].astype(int)
    lines = [",".join(map(str, [0.25 + row / 2, *cells])) for row, cells in enumerate(counts)]
    (tmp_path / "diagram.csv").write_text("\n".join(["Hs/Tp," + ",".join(map(str, np.arange(30) + 0.5)), *lines]))
    series, diagram = waves(tmp_path, "series.csv", keys), waves(tmp_path, "diagram.csv", keys)
    assert [(each.wave, each.added) for each in series] == [(each.wave, each.added) for each in diagram]
    assert [each.probability for each in series] == pytest.approx([each.probability for each in diagram], rel=1e-3)


def test_the_added_seas_are_few_possible_and_from_where_storms_come(tmp_path):
    write_series(tmp_path / "site.csv", 2, directions=lambda hs: np.where(hs > 4, 90, 200))
    found = waves(tmp_path, "site.csv")
    added = [each.wave for each in found if each.added]
    assert 5 < len(added) < 60
    assert {wave.direction_deg for wave in added} == {90}
    for wave in added:
        assert 2 * np.pi * wave.hs / (9.81 * wave.tp**2) <= np.interp(wave.tp, [8, 15], [1 / 15, 1 / 25]) * 1.0001
    assert sum(each.probability for each in found) == pytest.approx(1, abs=1e-12)
    site = found[0].site
    assert SiteClimate.from_json(site.to_json()) == site
    axes = Figure().subplots(2)
    draw_tail(site, axes[0]), draw_periods(site, axes[1])
    assert axes[0].lines[0].get_xydata()[0] == pytest.approx([0, np.log10(YEAR / 3600)])


def test_a_storm_that_the_law_makes_light_of_gets_a_warning(tmp_path):
    write_series(tmp_path / "site.csv", 3, extra="2020-01-01T00:00,17,16")
    found = waves(tmp_path, "site.csv")
    assert [notice.code for notice in found[0].site.notices] == ["tail_below_records"]
    assert any(each.wave.hs == 17.25 and not each.added and each.probability > 0 for each in found)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Hs,Tp\n1,7\n2,8\n3,9\n4,10\n", "has no counts"),
        ("Hs,Tp,count\n1,7,90\n2,8,10\n", "only 2 bins of Hs"),
        ("Hs,Tp,count\n1,7,50\n5,10,20\n10,13,15\n15,16,10\n20,18,9\n", "which no sea reaches"),
    ],
)
def test_a_tail_needs_enough_to_go_by(tmp_path, table, message):
    (tmp_path / "site.csv").write_text(table)
    with pytest.raises(InputError, match=f"line 7.*{message}"):
        waves(tmp_path, "site.csv")
