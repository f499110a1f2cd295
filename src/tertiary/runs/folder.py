"""A folder of results: one writer at a time, and the files of a run."""

import errno
import json
import platform
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

import xarray as xr

from tertiary.cases.case import Case
from tertiary.cases.schema import TimeSeries
from tertiary.design.answer import Answer, answer_of
from tertiary.design.files import DESIGN_FILES, write_answer_tables
from tertiary.design.outcome import outcomes_of
from tertiary.design.summary import summarize
from tertiary.errors import InputError
from tertiary.files.atomic import partial_name, remove_partial_files, write_text
from tertiary.files.lock import holding, is_held
from tertiary.files.names import folded, windows_objection
from tertiary.forks import shared_out
from tertiary.results.csv_text import write_csv
from tertiary.results.netcdf import RESULT_FILE, save_result
from tertiary.results.tables import TABLES, warning_codes, write_tables
from tertiary.results.time_series import time_series
from tertiary.results.waves import each_wave
from tertiary.runs.origin import Origin
from tertiary.runs.replacing import replacing as replacing

SUMMARY_FILE = "summary.json"
_SERIES_FILE = "time_series.csv"
_SERIES = ("incident", "elevation_linear", "elevation", "relative_linear", "relative")
_SERIES_HEADER = ("wave", "gauge", "time_s", *(f"{name}_m" for name in _SERIES), "converged", "upwave_m", "warnings")
PICTURES = ("report.html", "hull.vtu", "surface.vtu")
_LOCK_FILE, _RESERVED_FILE = ".tertiary-lock", ".tertiary-reserved"


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Prepare a folder, and keep other runs out of it for the block. Enter it before any solve.

    A folder that cannot be written to, or that another run has claimed, is refused at once with an InputError.
    Inside the block, write by `write_outputs` or `replacing`.
    """
    _make_writable(folder)
    with holding(folder / _LOCK_FILE) as ours:
        if not ours or _is_reserved(folder):
            raise _taken(folder)
        (folder / _RESERVED_FILE).unlink(missing_ok=True)  # of a batch that was killed
        remove_partial_files(folder)
        try:
            yield
        finally:
            with suppress(OSError):
                (folder / _RESERVED_FILE).unlink()


def reserve(folder: Path, names: Collection[str]) -> None:
    """Extend the claim on `folder` to these folders in it. A lock on each would exceed the limit on open files."""
    (folder / _RESERVED_FILE).write_text(json.dumps([folded(name) for name in names]), encoding="ascii")
    for name in names:
        if is_claimed(folder / name):
            raise _taken(folder / name)


def is_claimed(folder: Path) -> bool:
    return is_held(folder / _LOCK_FILE)


def prepare_folder(folder: Path) -> None:
    """Refuse a folder as `claimed` does, without keeping others out of it."""
    _make_writable(folder)
    if is_claimed(folder) or _is_reserved(folder):
        raise _taken(folder)


def _is_reserved(folder: Path) -> bool:
    folder = folder.resolve()
    try:
        names = json.loads((folder.parent / _RESERVED_FILE).read_bytes())
    except (OSError, ValueError):
        return False
    return folded(folder.name) in names and is_claimed(folder.parent)


def _taken(folder: Path) -> InputError:
    return InputError(
        f"{folder}: another run or another batch is writing there. Wait for it, or choose another folder."
    )


def _make_writable(folder: Path) -> None:
    names = folder.parts[bool(folder.anchor) :]
    objection = next(filter(None, map(windows_objection, names)), None)
    cause = objection if platform.system() == "Windows" else None
    if cause is None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Not by `tempfile`, which on Windows tries name after name in a folder that is closed to it.
            (trial := folder / partial_name()).touch()
            trial.unlink(missing_ok=True)
            return
        except (FileExistsError, NotADirectoryError):
            cause = "a file is in the way"
        except OSError as error:  # a Windows disk keeps its rules when Linux mounts it
            cause = objection if objection and error.errno == errno.EINVAL else error.strerror
    raise InputError(f"{folder}: results cannot be written there ({cause}). Choose another folder.")


def run_files() -> tuple[str, ...]:
    return (*PICTURES, RESULT_FILE, *TABLES, *DESIGN_FILES, _SERIES_FILE, SUMMARY_FILE)


def files_written_for(case: Case) -> list[str]:
    """The names that a run of this case takes for itself."""
    has_climate_tables = case.statistics.return_periods or case.statistics.limiting_hs
    return [name for name in run_files() if has_climate_tables or name not in DESIGN_FILES]


def refuse_to_overwrite_input(case: Case, folder: Path, names: Iterable[str] | None = None) -> None:
    """The next run would read our hull.vtu as the user's mesh. `names` are a command's files, by default a run's."""
    for name in files_written_for(case) if names is None else names:
        for path in case.files:
            with suppress(OSError):
                if path.samefile(folder / name):
                    raise InputError(
                        f"{path}: the case {case.name} reads this file, and the results would replace it. Rename it, "
                        "or choose another folder for the results."
                    )


def write_outputs(case: Case, result: xr.Dataset, folder: Path, *, report: bool) -> Answer:
    """Replace an earlier run's files only once all the numbers are on disk. The pictures follow."""
    answer = answer_of(outcomes_of(result))
    with replacing(folder, Origin.of(case.text, case.files_digest), run_files()) as staging:
        jobs: list[Callable[[], None]] = [
            lambda: _write_text_files(case, result, answer, staging),
            lambda: save_result(result, staging / RESULT_FILE),
        ]
        if report:  # the first job is always this process's own
            jobs.insert(0, _import_the_report)
        shared_out(lambda index: jobs[index](), len(jobs))
    if report:
        from tertiary.report import write_pictures

        with replacing(folder, None) as staging:
            write_pictures(result, staging, answer=answer)
    return answer


def _import_the_report() -> None:
    """Matplotlib takes as long to load as the numbers take to write."""
    with suppress(Exception):  # it fails again when the numbers are safe
        import_module("tertiary.report.case_page")


def _write_text_files(case: Case, result: xr.Dataset, answer: Answer, folder: Path) -> None:
    write_tables(result, folder)
    write_answer_tables(answer, folder)
    if case.output.time_series is not None:
        write_csv(folder / _SERIES_FILE, _SERIES_HEADER, _series_rows(result, case.output.time_series))
    summary = json.dumps(summarize(result, answer), indent=2, ensure_ascii=False, allow_nan=False)
    write_text(folder / SUMMARY_FILE, summary + "\n")


def _series_rows(result: xr.Dataset, asked: TimeSeries) -> Iterator[tuple[object, ...]]:
    for wave in each_wave(result):
        name, flags = wave["wave"].item(), (wave["converged"].item(), wave["upwave"].item(), warning_codes(wave))
        for gauge in map(str, wave["gauge"].values):
            series = time_series(wave, gauge, **dict(asked))
            for row in zip(*(series[column].values.tolist() for column in ("time", *_SERIES)), strict=True):
                yield name, gauge, *row, *flags
