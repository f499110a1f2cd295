"""What a batch keeps in its folder in order to resume."""

import contextlib
import hashlib
import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

import xarray as xr

from tertiary.batch.archive import unpack
from tertiary.batch.find import REPORT_FILE, TABLE_FILE
from tertiary.cases.case import Case
from tertiary.files import atomic
from tertiary.files.atomic import atomic_path, write_text
from tertiary.results.netcdf import RESULT_FILE
from tertiary.runs.folder import claimed, is_claimed, prepare_folder, run_files, set_aside
from tertiary.runs.origin import Origin
from tertiary.runs.outdated import outdated_files
from tertiary.runs.ownership import is_ours

STATE_FOLDER = ".batch"
_RECORD = "files.json"


@contextlib.contextmanager
def locked(out: Path) -> Iterator[None]:
    """Claim a batch's folder."""
    with claimed(out):
        prepare_folder(out / STATE_FOLDER)
        yield


def clear_for_table(out: Path, cases: Collection[Case]) -> None:
    """Set aside the files of other cases, a single run's, which would pass for the batch's, and what is in the way."""
    current = [] if is_ours(out / RESULT_FILE) else [Origin.of(case.text, case.files_digest) for case in cases]
    theirs = [path for name in (TABLE_FILE, REPORT_FILE) if (path := out / name).is_file() and not is_ours(path)]
    set_aside(outdated_files(out, current, run_files()) + theirs)


def remove_partial_files(*folders: Path) -> None:
    """What a killed batch was writing, and not what a run is writing now."""
    for folder in folders:
        if not is_claimed(folder):
            atomic.remove_partial_files(folder)


@dataclass(frozen=True)
class CaseStore:
    """A case's finished waves, and a record of the files that were made from them."""

    out: Path
    name: str

    @property
    def folder(self) -> Path:
        """Where the user finds the results."""
        return self.out / self.name

    @property
    def state(self) -> Path:
        return self.out / STATE_FOLDER / self.name

    def load_wave(self, fingerprint: str) -> xr.Dataset | None:
        try:
            return unpack((self.state / f"{fingerprint}.npz").read_bytes(), fingerprint)
        except OSError:
            return None

    def save_wave(self, fingerprint: str, content: bytes) -> None:
        with atomic_path(self.state / f"{fingerprint}.npz") as partial:
            partial.write_bytes(content)

    def keep_only(self, fingerprints: Collection[str]) -> None:
        for path in self.state.glob("*.npz"):
            if path.stem not in fingerprints:
                path.unlink(missing_ok=True)

    @contextlib.contextmanager
    def recording(self, fingerprint: str, report: bool) -> Iterator[None]:
        """Note the checksum of each file that the block writes. The user's own files are left out."""
        before = self._stamps()
        yield
        files = {name: _checksum(self.folder / name) for name, _, _ in sorted(self._stamps() - before)}
        write_text(self.state / _RECORD, json.dumps({"fingerprint": fingerprint, "report": report, "files": files}))

    def is_written(self, fingerprint: str, report: bool) -> bool:
        """Whether the case's files are all there, whole, and made from these inputs."""
        try:
            record = json.loads((self.state / _RECORD).read_bytes())
            return (
                record["fingerprint"] == fingerprint
                and (record["report"] or not report)
                and all(_checksum(self.folder / name) == checksum for name, checksum in record["files"].items())
            )
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return False

    def set_aside_other_than(self, case: Case) -> None:
        """What an earlier form of the case left must not pass for the result of one that could not be finished."""
        set_aside(outdated_files(self.folder, [Origin.of(case.text, case.files_digest)], run_files()))

    def _stamps(self) -> set[tuple[str, int, int]]:
        stats = {path.name: path.stat() for path in self.folder.iterdir() if path.is_file()}
        return {(name, stat.st_ino, stat.st_mtime_ns) for name, stat in stats.items()}


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
