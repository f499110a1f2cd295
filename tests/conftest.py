import os
import shutil
import signal
from pathlib import Path

import pytest

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def pytest_configure(config):
    # A shell starts its background jobs deaf to Ctrl-C, which some tests send.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if getattr(config.option, "numprocesses", None):
        # The workers inherit one thread each, and find the loops compiled.
        os.environ["OMP_NUM_THREADS"] = "1"
        from tertiary.bem.green import prepare_green_function

        prepare_green_function(print)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("TERTIARY_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"TERTIARY_NO_SKIPS is set, and this was {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep the tests out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TERTIARY_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session", autouse=True)
def local_crest():
    """The quick estimate, for every test that does not ask for the second-order solve."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tertiary.solver.settings.DEFAULT_CREST", "local")
        yield


@pytest.fixture(scope="session")
def samples():
    """The folder of real meshes, spectra and other programs' results, which is not part of the project."""
    folder = os.environ.get("TERTIARY_SAMPLES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("TERTIARY_SAMPLES does not name the samples folder")
    return Path(folder)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if (path := shutil.which("chromium")) is None:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def command(capsys):
    """Run `tertiary` in this process, and return its exit status and all that it printed."""
    from tertiary.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return stop.value.code or 0, printed.out + printed.err

    return run
