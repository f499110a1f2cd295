import os
import signal
from unittest.mock import Mock

import psutil
import pytest

from tertiary.batch import capacity, local


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
def test_a_batch_stopped_midway_resumes(study, probe, inline, stop):
    probe.order("hold", "oblique")
    batch = probe.start("-m", "tertiary", *study.arguments("--jobs", 1))
    probe.wait_for(lambda: probe.logged("held"), alive=[batch])
    done = [wave.what for wave in probe.logged("waves")]
    assert done == ["long", "short"]

    second = study.run()
    assert second.status == 2
    assert "another batch is writing there" in second.err

    # A terminal sends Ctrl-C to the whole group. A kill reaches the batch alone, and must leave no orphan.
    family = psutil.Process(batch.pid).children(recursive=True)
    (os.killpg if stop == "SIGINT" else os.kill)(batch.pid, getattr(signal, stop))
    probe.wait_for(lambda: batch.poll() is not None and all(has_ended(child.pid) for child in family))
    assert "Traceback" not in probe.output(batch)
    if stop == "SIGINT":
        assert batch.returncode == 130
        assert probe.output(batch).endswith("run the same command to go on.\n")
        assert study.statuses() == {"short": "ok", "oblique": "pending", "long": "ok"}

    assert study.run().status == 0
    assert inline.waves == ["oblique"]
    study.assert_serial()


def test_two_workers_share_the_work_and_one_that_dies_is_replaced(study, probe, monkeypatch):
    monkeypatch.setattr(capacity, "core_count", lambda: 2)
    monkeypatch.delenv("OMP_NUM_THREADS")
    monkeypatch.setenv("NUMBA_NUM_THREADS", "64")
    probe.order("die", "oblique")
    assert study.run("--no-cache").status == 0
    responses = probe.logged("responses")
    assert len(responses) == len({response.what for response in responses}) == 2
    assert len({response.pid for response in responses}) == 2
    assert {task.threads for task in responses + probe.logged("waves")} == {"1"}
    assert len(probe.logged("died")) == 1
    assert all(has_ended(int(task.pid)) for task in responses + probe.logged("waves"))
    study.assert_serial()


def test_a_worker_is_sent_only_the_responses_that_it_lacks(monkeypatch):
    pools = [Mock(), Mock()]
    monkeypatch.setattr(local, "ProcessPoolExecutor", Mock(side_effect=pools))
    workers = local.LocalWorkers(2, 1, print)
    for wait in [workers.start(None, dict.fromkeys(keys)) for keys in ("ab", "xy")]:
        wait()
    pools[1].reset_mock()
    workers.start(None, dict.fromkeys("yz"))()
    assert [call.args[1:] for call in pools[1].submit.call_args_list[:-1]] == [({"y", "z"}, {"z": None})]
