import math
from pathlib import Path

import pytest
import xarray as xr

import tertiary
from tertiary.batch import capacity, tasks
from tertiary.batch.find import find_cases
from tertiary.cases.load import load_case
from tertiary.errors import InputError
from tertiary.runs.plan import plan_case
from tertiary.solver.memory import BASE_BYTES, solve_bytes

ROOT = Path(__file__).parents[2]
COLUMNS = """case wave group kind direction_deg height_m period_s probability gauge x_m y_m status converged
runup_linear_m runup_m rao_linear rao significant_height_linear_m significant_height_m margin_linear_m margin_m lee
worst_runup_linear_m worst_runup_m worst_margin_linear_m worst_margin_m worst_x_m worst_y_m worst_lee freeboard_m
upwave_m warnings message"""


def test_a_case_gets_the_files_of_a_plain_run(finished):
    finished.assert_serial()
    xr.testing.assert_identical(*map(tertiary.open_result, (finished.out / "box", finished.serial.folder)))


def test_the_table_has_a_row_for_each_wave_and_gauge(finished):
    rows = finished.rows()
    assert list(rows[0])[: len(COLUMNS.split())] == COLUMNS.split()
    assert [(row["wave"], row["gauge"]) for row in rows] == [
        (wave, gauge) for wave in ("short", "oblique", "long") for gauge in ("front", "back")
    ]
    variables = {"height_m": "wave_height", "period_s": "peak_period", "x_m": "gauge_x", "y_m": "gauge_y"}
    variables |= {"runup_m": "relative_maximum", "runup_linear_m": "relative_maximum_linear"}
    for row in rows:
        expected = tertiary.select_wave(finished.serial.result, row["wave"]).sel(gauge=row["gauge"]).squeeze()
        for name in ("design_method", "design_flags"):
            expected[f"worst_{name}"] = expected[f"waterline_{name}"][expected["worst_design_station"]].item()
        expected = expected.assign(least_margin_body="hull", least_margin_point="", half_damping_least_margin=math.nan)
        for column in set(row) - {"case", "probability", "status", "warnings", "message"}:
            value = expected[variables.get(column, column.removesuffix("_m"))].item()
            if isinstance(value, float) and not math.isnan(value):
                assert float(row[column]) == pytest.approx(value, rel=1e-6), column
            else:
                assert row[column] == ("" if isinstance(value, float) else str(value)), column
        assert "lee_gauge" in row["warnings"].split()


def test_the_closing_table_names_the_worst_sea_state(finished):
    runup = finished.serial.result["worst_design_runup"]
    out = finished.run().out
    assert f"Design run-up: {runup.max().item():.2f} m" in out
    assert f'In the worst of 3 regular waves, "box / {runup.idxmax().item()}" ' in out


def test_a_scatter_diagram_has_its_probabilities(study, inline, no_files):
    study.write("site.csv", "Hs,Tp,count\n1,8,30\n1.5,8,10\n")
    outline = study.case.read_text().split("[[waves]]")[0]
    study.write("box.toml", outline + '[[waves]]\nkind = "scatter"\npath = "site.csv"\ncomponents = 3')
    assert study.run().status == 0
    low, high = (row for row in study.rows() if row["gauge"] == "front")
    assert (low["probability"], high["probability"], low["group"], low["rao"]) == ("0.75", "0.25", "scatter", "")
    assert float(high["significant_height_linear_m"]) == pytest.approx(1.5 * float(low["significant_height_linear_m"]))


def test_a_response_is_computed_once_across_cases_with_no_cache(study, inline, no_files):
    text = study.case.read_text()
    other_hull = study.write("other.toml", text.replace("draught = 5", "draught = 4"))
    same_hull = study.write("same.toml", text.replace("height = 1.5", "height = 0.5"))
    inline.slots = 3
    assert study.run("--no-cache", cases=[study.case, other_hull, same_hull]).status == 0
    assert len(inline.responses) == len(set(inline.responses)) == 4
    assert len(inline.waves) == 9


def test_bad_failed_and_unconverged_cases_do_not_stop_the_others(study, inline, no_files):
    text = study.case.read_text()
    stuck = study.write("stuck.toml", text.replace('name = "', 'name = "=') + "[solver]\nmax_iterations = 1")
    typo = study.write("typo.toml", text.replace("upwave", "upwav"))
    (empty := study.folder / "empty").mkdir()

    run = study.run(cases=[stuck, study.case])
    assert run.status == 3
    assert 'This answer is incomplete. There is no tertiary result for "stuck / =short"' in run.out
    row = study.rows()[0]
    assert (row["wave"], row["status"], row["converged"], row["runup_m"]) == ("'=short", "not_converged", "False", "")
    assert float(row["runup_linear_m"]) > 0
    assert "max_iterations" in row["message"]

    def run_out_of_memory(task):
        return isinstance(task, tasks.WaveTask) and tasks.Failure.of(MemoryError())

    inline.intercept = run_out_of_memory
    study.edit("height = 1.5", "height = 1.4")
    assert study.run(cases=[stuck, study.case]).status == 1

    run = study.run(cases=[typo, study.folder / "absent.toml", empty, stuck, study.case])
    assert run.status == 2
    assert run.err.index("Did you mean upwave?") < run.err.index("Solving")
    rows = study.rows()
    assert [(row["case"], row["status"]) for row in rows[:4]] == [
        *((name, "bad_input") for name in ("typo", "absent", "empty")),
        ("stuck", "not_converged"),
    ]
    assert "no case files" in rows[2]["message"]
    assert [row["status"] for row in rows[-6::2]] == ["failed", "ok", "ok"]


def test_a_response_that_fails_takes_only_its_own_waves(study, inline):
    def refuse_short_waves(task):
        if isinstance(task, tasks.ResponseTask) and task.omega > 1:
            return tasks.Failure.of(InputError("Panels overlap."))

    inline.intercept = refuse_short_waves
    run = study.run("--no-cache")
    assert run.status == 2
    assert "box, short and 1 more: Panels overlap." in run.err
    assert study.statuses() == {"short": "bad_input", "oblique": "bad_input", "long": "ok"}
    assert not inline.written


def test_a_wave_that_kills_every_worker_is_given_up(study, inline):
    def die_on_one_wave(task):
        return isinstance(task, tasks.WaveTask) and task.problem.name == "long" and tasks.Failure("died", lost=True)

    inline.intercept = die_on_one_wave
    assert study.run().status == 1
    assert inline.waves.count("long") == 2
    assert study.statuses() == {"short": "ok", "oblique": "ok", "long": "failed"}


@pytest.mark.parametrize("error", [ValueError("odd"), OSError("odd")])
def test_a_failure_that_offers_a_traceback_gives_one(monkeypatch, error):
    monkeypatch.delenv("TERTIARY_TRACEBACK", raising=False)
    assert "TERTIARY_TRACEBACK=1" in tasks.Failure.of(error).message
    monkeypatch.setenv("TERTIARY_TRACEBACK", "1")
    with pytest.raises(type(error)):
        tasks.Failure.of(error)


def test_a_folder_stands_for_its_case_files_each_once(tmp_path):
    for name in ("b.toml", "A.TOML", "._b.toml", "notes.txt"):
        (tmp_path / name).touch()
    assert [path.name for path in find_cases([tmp_path / "b.toml", tmp_path])] == ["b.toml", "A.TOML"]


@pytest.mark.parametrize("twin", ["more/box.toml", "more/BOX.toml"])
def test_two_cases_with_one_stem_are_refused(study, twin):
    run = study.run(cases=[study.case, study.write(twin)])
    assert run.status == 2
    assert "would both write to the folder 'box'" in run.err
    assert not study.out.exists()


@pytest.mark.parametrize("name", ["batch.csv.toml", ".batch.toml", "...toml"])
def test_a_case_cannot_take_the_place_of_the_batch_s_own_files(study, name):
    assert study.run(cases=[study.write(name)]).status == 2
    assert "Rename the file" in study.rows()[0]["message"]


def test_jobs_and_threads_keep_within_cores_and_memory(study, monkeypatch):
    plan = plan_case(load_case(study.case))
    each = max(map(solve_bytes, plan.problems))
    monkeypatch.setattr(capacity, "core_count", lambda: 8)
    for memory, jobs in ((100 * each, 8), (BASE_BYTES + 3.5 * each, 3), (0, 1)):
        monkeypatch.setattr(capacity, "shared_bytes", lambda memory=memory: memory)
        assert capacity.jobs_that_fit([plan]) == jobs
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    assert [capacity.threads_each(jobs) for jobs in (1, 3, 5, 8)] == [4, 2, 1, 1]


def test_the_shipped_scatter_diagram_has_100_sea_states_that_share_frequencies():
    plan = plan_case(load_case(ROOT / "cases/scatter-diagram.toml"))
    assert len(plan.problems) == 100
    assert len({omega for problem in plan.problems for omega in problem.sea.omega}) < 30
