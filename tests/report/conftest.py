from functools import partial

import pytest
from small import CASE, MOTION, STORM, write_case

from tertiary.batch.local import LocalWorkers
from tertiary.batch.tasks import perform
from tertiary.cli import main

GAUGES = '"<script>alert(1)</script>" = [0, -15]\n"=1+1" = [25, -15]\n\'_$\\x$ 波高計\' = [0, 15]'
SEAS = STORM.replace("hs = 3.0", "hs = [1, 3]").replace("tp = 9.0", "tp = [8, 9]").replace("= 4", "= 3")
STUDY = (
    'title = "<b>Barge</b> & co"\n'
    + CASE.replace("side = [0, -15]", GAUGES).replace("0.03", "[0.01, 0.03]").replace('"swell"', '"=swell<img src=x>"')
    + SEAS
    + MOTION
    + "[statistics]\nfreeboard = 5\n"
)
STUCK = CASE + '[solver]\nmax_iterations = 1\n[output]\nfields = "none"\n'


@pytest.fixture(scope="session")
def batch(tmp_path_factory):
    """A finished batch: a case that solves, one that does not converge, and one that cannot be read."""
    folder = tmp_path_factory.mktemp("batch")
    texts = {"study": STUDY, "stuck": STUCK, "broken": "[hull <i>"}
    cases = [str(write_case(folder, text, f"{name}.toml")) for name, text in texts.items()]
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit):
        # In this process, since a worker's imports take longer than the solves.
        patch.setattr(LocalWorkers, "start", lambda _, task, responses: partial(perform, task, responses))
        main(["batch", *cases, "--out", str(folder / "out"), "--jobs", "1"])
    return folder / "out"
