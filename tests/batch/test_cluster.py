import logging
import os
import re
import socket
import sys

import pytest

from tertiary.batch import cluster

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}


@pytest.fixture
def scheduler():
    options = {"scheduler_port": 0, "scheduler_kwargs": {"dashboard": False}, **LOOPBACK}
    with distributed.LocalCluster(n_workers=0, **options) as local:
        yield local


@pytest.fixture
def impatient():
    with dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        yield


def worker_command(scheduler):
    options = "--host 127.0.0.1 --dashboard-address 127.0.0.1:0 --no-dashboard --no-nanny --nthreads 1"
    return ["-m", "dask", "worker", scheduler.scheduler_address, *options.split()]


def test_a_batch_on_two_dask_workers_outlives_one_of_them(study, probe, inline, scheduler):
    workers = []
    for name in ("first", "second"):
        (home := study.folder / name).mkdir()
        folders = {"TERTIARY_CACHE_DIR": str(home), "DASK_TEMPORARY_DIRECTORY": str(home)}
        workers.append(probe.start(*worker_command(scheduler), cwd=home, **folders))
    probe.wait_for(lambda: len(scheduler.scheduler.workers) == 2, alive=workers)
    probe.order("die", "oblique")

    assert study.run("--scheduler", scheduler.scheduler_address, "--no-cache").status == 0
    probe.wait_for(lambda: any(worker.poll() for worker in workers))
    assert sorted(str(worker.poll()) for worker in workers) == ["-9", "None"]
    assert {wave.what for wave in probe.logged("waves")} == {"short", "oblique", "long"}
    assert (inline.waves, inline.responses, inline.written) == ([], [], ["box"])
    assert not list(study.folder.glob("*/responses/*"))
    study.assert_serial()


def test_a_scheduler_without_workers(study, scheduler, monkeypatch):
    real = cluster.ClusterWorkers
    monkeypatch.setattr(cluster, "ClusterWorkers", lambda client, address, *rest: real(client, address, None, 0, print))
    run = study.run("--scheduler", scheduler.scheduler_address)
    assert run.status == 1
    assert f"Start some with `dask worker {scheduler.scheduler_address}`" in run.err


def test_a_scheduler_that_goes_away_gives_one_message(study, scheduler, monkeypatch):
    logged = []
    monkeypatch.setattr(logging.getLogger("distributed.client"), "callHandlers", logged.append)
    count_threads = cluster.ClusterWorkers._count_threads

    def cut_off(workers):
        scheduler.close()
        return count_threads(workers)

    monkeypatch.setattr(cluster.ClusterWorkers, "_count_threads", cut_off)
    run = study.run("--scheduler", scheduler.scheduler_address)
    assert run.status == 1
    assert "no longer answers" in run.err
    assert not logged


def test_a_scheduler_that_does_not_answer(study, impatient):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        run = study.run("--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert run.status == 1
    assert "No Dask scheduler answered" in run.err


@pytest.mark.parametrize("address", ["", "tpc://127.0.0.1:1", "127.0.0.1:port"])
def test_an_address_that_is_none(study, impatient, address):
    run = study.run("--scheduler", address)
    assert run.status == 2
    assert "Give an address such as" in run.err


def test_without_the_extra(study, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = study.run("--scheduler", "tcp://127.0.0.1:1")
    assert run.status == 2
    assert "extra `cluster`" in run.err


@pytest.mark.parametrize(("version", "named"), [("0.0.1", "tertiary.* 0.0.1"), (None, "no tertiary.*")])
def test_a_worker_with_other_versions_is_refused(study, scheduler, monkeypatch, version, named):
    real = distributed.Client.get_versions

    def with_another_worker(client, packages):
        found = real(client, packages=packages)
        ours = found["client"]["packages"]
        theirs = {name: version if here and name.startswith("tertiary") else here for name, here in ours.items()}
        return found | {"workers": {"node": {"packages": theirs}}}

    monkeypatch.setattr(distributed.Client, "get_versions", with_another_worker)
    run = study.run("--scheduler", scheduler.scheduler_address)
    assert run.status == 1
    assert re.search(f"The worker at node has {named}, and this machine has", run.err)


def test_late_workers_that_differ_are_left_out_and_a_late_good_one_takes_over(probe, scheduler, tmp_path):
    def join(name, file="", text=""):
        (home := tmp_path / name).mkdir()
        if file:
            (home / file).parent.mkdir(exist_ok=True)
            (home / file).write_text(text)
        path = os.pathsep.join([str(home), *sys.path])
        return probe.start(*worker_command(scheduler), "--name", name, cwd=home, PYTHONPATH=path)

    notes = []
    with distributed.Client(scheduler, set_as_default=False) as client:
        workers = cluster.ClusterWorkers(client, scheduler.scheduler_address, None, 300, notes.append)
        outcomes = [workers.start(len, {"a": 1, "b": 2}) for _ in range(4)]  # as if their worker had died
        late = [
            join("bare", "tertiary/__init__.py"),
            join("older", "capytaine-2.0.dist-info/METADATA", "Name: capytaine\nVersion: 2.0\n"),
        ]
        probe.wait_for(lambda: not workers.slots() and sum("left out" in note for note in notes) == 2, alive=late)
        late.append(join("good"))
        probe.wait_for(workers.slots, alive=late)
        probe.wait_for(lambda: {task.state for task in scheduler.scheduler.tasks.values()} == {"memory"}, alive=late)
        assert [outcome() for outcome in outcomes] == [2] * 4
        assert workers.slots() == 2
    assert sum("left out" in note for note in notes) == 2
    assert "It has no tertiary like this machine's" in " ".join(notes)
    assert "It has capytaine 2.0, and this machine has capytaine 3." in " ".join(notes)
