import contextlib
import csv
import os
import shutil
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest

import tertiary
from tertiary.batch import driver as batch_run
from tertiary.batch import tasks
from tertiary.cli import main

CASE = """
[hull]
box = { length = 20, beam = 30, draught = 5 }
panel_size = 6
[gauges]
front = [-10, 0]
back = [10, 0]
[domain]
upwave = 100
[statistics]
freeboard = 3
crest = "local"
[output]
fields = "none"
[[waves]]
name = "short"
kind = "regular"
period = 6
height = 1.5
[[waves]]
name = "oblique"
kind = "regular"
period = 6
height = 1
direction_deg = 30
[[waves]]
name = "long"
kind = "regular"
period = 7
height = 1
"""


def numbers_in(folder):
    """Every file of a run but result.nc, whose bytes may differ where its content does not."""
    return {path.name: path.suffix == ".nc" or path.read_text() for path in folder.glob("[!.]*.*")}


@pytest.fixture(scope="session")
def serial(tmp_path_factory, private_cache):
    """The results of a plain run of the case. It also leaves its responses in the cache."""
    folder = tmp_path_factory.mktemp("serial")
    (folder / "box.toml").write_text(CASE)
    with warnings.catch_warnings(), pytest.MonkeyPatch.context() as patch:
        warnings.simplefilter("ignore", tertiary.TertiaryWarning)
        patch.setenv("OMP_NUM_THREADS", "1")
        result = tertiary.run_case(folder / "box.toml", folder / "box", report=False)
    return SimpleNamespace(result=result, folder=folder / "box")


class Study:
    """A folder with box.toml, and the ways to run it into out/."""

    def __init__(self, folder, capfd, serial):
        self.folder, self.out, self.serial, self._capfd = folder, folder / "out", serial, capfd
        self.case = self.write("box.toml")

    def write(self, name, text=CASE):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    def edit(self, old, new):
        assert old in self.case.read_text()
        self.case.write_text(self.case.read_text().replace(old, new))

    def arguments(self, *options, cases=None, report=False):
        words = ["batch", *(cases or [self.case]), "--out", self.out, *options]
        return [*map(str, words), *([] if report else ["--no-report"])]

    def run(self, *options, **others):
        self._capfd.readouterr()
        with pytest.raises(SystemExit) as end:
            main(self.arguments(*options, **others))
        out, err = self._capfd.readouterr()
        assert "Traceback" not in err
        return SimpleNamespace(status=end.value.code, out=out, err=err)

    def rows(self):
        with (self.out / "batch.csv").open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def statuses(self):
        return {row["wave"] or row["case"]: row["status"] for row in self.rows()}

    def assert_serial(self):
        assert numbers_in(self.out / "box") == numbers_in(self.serial.folder)
        assert {row["status"] for row in self.rows() if row["case"] == "box"} == {"ok"}
        assert not list(self.out.rglob(".partial-*"))


@pytest.fixture
def study(tmp_path, capfd, serial, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")  # the same sums in the same order, to compare files whole
    monkeypatch.delenv("TERTIARY_TRACEBACK", raising=False)
    return Study(tmp_path, capfd, serial)


@pytest.fixture
def inline(monkeypatch):
    """Tasks run one at a time in this process, which saves starting another. `intercept` may give an outcome."""
    seen = SimpleNamespace(waves=[], responses=[], written=[], intercept=lambda task: None, slots=1)
    lock = threading.Lock()

    class InlineWorkers:
        def __init__(self, *arguments):
            pass

        def slots(self):
            return seen.slots

        def start(self, task, responses):
            if isinstance(task, tasks.WaveTask):
                seen.waves.append(task.problem.name)
            elif isinstance(task, tasks.ResponseTask):
                seen.responses.append(task.setup.key(task.omega))
            else:
                seen.written.append(task.case.name)

            def outcome():
                with lock:
                    return seen.intercept(task) or tasks.perform(task, responses)

            return outcome

        def release(self, key):
            pass

        def close(self):
            pass

    monkeypatch.setattr(batch_run, "LocalWorkers", InlineWorkers)
    return seen


@pytest.fixture
def no_files(monkeypatch):
    """For tests of the table alone: a case's own files take most of a small batch's time."""
    monkeypatch.setattr(tasks, "write_outputs", lambda *arguments, **options: None)


_kept = {}


@pytest.fixture
def finished(study, inline, tmp_path_factory):
    """The study after a whole batch, which is run once and then copied."""
    if not _kept:
        assert study.run().status == 0
        _kept["out"] = shutil.copytree(study.out, tmp_path_factory.mktemp("finished") / "out")
        for tasks_seen in (inline.waves, inline.responses, inline.written):
            tasks_seen.clear()
    else:
        shutil.copytree(_kept["out"], study.out)
    return study


class Probe:
    """Starts processes that load probe/sitecustomize.py, and reads what they log."""

    def __init__(self, folder):
        self.folder, self.children = folder, []

    def order(self, what, wave):
        (self.folder / f"{what} {wave}").touch()

    def cancel(self, what, wave):
        (self.folder / f"{what} {wave}").unlink()

    def logged(self, kind):
        path = self.folder / kind
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        fields = ("pid", "threads", "what")
        return [SimpleNamespace(**dict(zip(fields, line.split(" ", 2), strict=True))) for line in lines]

    def start(self, *arguments, cwd=None, **environment):
        with (self.folder / f"{len(self.children)}.log").open("w") as log:
            child = subprocess.Popen(
                [sys.executable, *arguments],
                env=os.environ | environment,
                stdout=log,
                stderr=log,
                cwd=cwd,
                start_new_session=True,
            )
        self.children.append(child)
        return child

    def output(self, child):
        return (self.folder / f"{self.children.index(child)}.log").read_text()

    def wait_for(self, condition, alive=()):
        deadline = time.monotonic() + 300
        while not condition():
            for child in alive:
                assert child.poll() is None, self.output(child)
            assert time.monotonic() < deadline
            time.sleep(0.05)


@pytest.fixture
def probe(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("needs POSIX signals")
    probe = Probe(tmp_path / "probe")
    probe.folder.mkdir()
    monkeypatch.setenv("BATCH_PROBE", str(probe.folder))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).with_name("probe")), prepend=os.pathsep)
    yield probe
    for child in probe.children:
        with contextlib.suppress(ProcessLookupError):
            child.kill()
        child.wait()
