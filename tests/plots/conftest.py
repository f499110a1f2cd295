import pytest
from matplotlib.figure import Figure
from small import CASE, MOTION, STORM, write_case

import tertiary

SWEEP = CASE.replace("period = 7", "period = [7, 9]").replace("steepness = 0.03", "steepness = [0.04, 0.01, 0.02]")
SEAS = STORM.replace("hs = 3.0", "hs = [1, 3]").replace("tp = 9.0", "tp = [8, 9, 10]").replace("= 4", "= 3")


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """A floating barge in six regular waves and six sea states, with a gauge on each side."""
    text = SWEEP.replace("side = [0, -15]", "back = [0, 15]\nside = [0, -15]") + SEAS + MOTION
    with pytest.warns(tertiary.TertiaryWarning):
        return tertiary.run_case(write_case(tmp_path_factory.mktemp("study"), text + "[statistics]\nfreeboard = 5\n"))


@pytest.fixture
def ax():
    return Figure().subplots()
