"""Which figure governs and what bears on it. These need no solve: they change the facts of a stored result."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import tertiary
from tertiary.climate import SiteClimate
from tertiary.design.answer import answer_of
from tertiary.design.levels import HalfDamping
from tertiary.design.long_term import long_term_of
from tertiary.design.outcome import outcomes_of
from tertiary.errors import Notice
from tertiary.results.stored import stored_waves
from tertiary.results.theories import Theory
from tertiary.results.variables import declared, variable


@pytest.fixture(scope="module")
def result():
    """A swell, a storm, and a climate of two seas with return periods of 1 and 100 years."""
    return tertiary.open_result(Path(__file__).parents[1] / "stored/1-dd8cfdc")


@pytest.fixture(scope="module")
def waves(result):
    return outcomes_of(result)


def with_facts(wave, **facts):
    return replace(wave, facts=replace(wave.facts, **facts))


def test_a_misspelt_quantity_fails_at_once(result, waves):
    attempts = [
        lambda: variable(result, "design_run_up"),
        lambda: variable(result, "lee", Theory.LINEAR),
        lambda: declared({"design_run_up": 1.0}),
        lambda: stored_waves(result)[0].number("limitting_hs"),
        lambda: stored_waves(result)[0].has("dofs"),
        lambda: waves[0].levels.tertiary.design_run_up,
    ]
    for attempt in attempts:
        with pytest.raises((KeyError, AttributeError)):
            attempt()


def test_the_longest_return_period_governs_its_climate(waves):
    answer = answer_of(waves[2:])
    assert answer.governing.years == 100
    assert answer.governing.wave is answer.worst_sea.wave is waves[3]
    assert answer.governing.point.margin < answer.worst_sea.point.margin


def test_a_worse_storm_outside_the_climate_governs_over_its_return_value(waves):
    answer = answer_of(waves)
    assert answer.governing.source is waves[1]
    assert answer.governing.point.margin < answer.lasting.point.margin
    assert [verdict.source for verdict in answer.by_body] == [waves[1]]


def test_a_wave_without_a_result_makes_the_verdict_a_bound(waves):
    assert not answer_of(waves).governing.at_least
    assert answer_of([replace(waves[0], status="failed"), *waves[1:]]).governing.at_least


def test_only_what_casts_doubt_bears_on_the_figure(waves):
    kinds = ("subdivided", "lee_gauge", "flared_waterline", "hull_emerges")
    storm = replace(waves[1], notices=tuple(Notice(code, "") for code in kinds))
    assert [notice.code for notice in answer_of([storm]).bearing] == ["hull_emerges"]
    on_a_rake = replace(storm, flag_codes=np.full(len(storm.places), "flared_waterline"))
    assert [notice.code for notice in answer_of([on_a_rake]).bearing] == ["flared_waterline", "hull_emerges"]


def test_added_seas_have_their_share_of_the_level_and_are_no_worst_sea(waves):
    answer = answer_of([waves[2], with_facts(waves[3], added=True)])
    value, row = answer.lasting.source, answer.lasting.point.row
    added = waves[3].levels.tertiary
    first_harmonic = added.law.first_harmonic(answer.lasting.point.runup)[row]
    crests = 0.01 * 100 * 31_557_600 / added.relative_zero_crossing_period[row]
    passing = crests * np.exp(-8 * (first_harmonic / added.relative_significant_height[row]) ** 2)
    assert answer.lasting.added_share == value.added_share[row] == pytest.approx(passing, rel=1e-3)
    assert (answer.worst_sea.wave.name, answer.count, answer.added) == (waves[2].name, 1, 1)


@pytest.mark.parametrize(("years", "warned"), [(100, True), (5.1, True), (5, False)])
def test_a_return_period_longer_than_the_record_names_the_tail(waves, years, warned):
    recorded = [with_facts(waves[2], climate_fit=SiteClimate(record_years=5).to_json()), waves[3]]
    found = [each.message for each in long_term_of(recorded, [years]).notices if each.code == "short_record"]
    assert ['tail = "weibull"' in message for message in found] == ([True] if warned else [])


def test_the_return_value_with_half_the_damping_is_that_of_the_seas_with_half(waves):
    def with_half(wave):
        own = wave.levels.tertiary
        height, period = 1.2 * own.relative_significant_height, own.relative_zero_crossing_period
        half = HalfDamping(height, period, own.design_runup, own.design_margin, own.crest_factor, own.crest_curvature)
        return replace(wave, half_damping=half)

    def raised(wave):
        levels = wave.levels.map(
            lambda own: replace(own, relative_significant_height=1.2 * own.relative_significant_height)
        )
        return replace(wave, levels=levels)

    assert answer_of(waves[2:]).governing.half_damping is None
    half = answer_of([with_half(wave) for wave in waves[2:]]).governing.half_damping
    assert half.margin == pytest.approx(answer_of([raised(wave) for wave in waves[2:]]).governing.point.margin)
