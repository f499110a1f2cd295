"""What a batch keeps in its folder in order to resume."""

import contextlib
import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr

from tertiary.batch.archive import unpack
from tertiary.batch.find import REPORT_FILE, TABLE_FILE
from tertiary.cases.case import Case
from tertiary.files import atomic
from tertiary.files.atomic import atomic_path, write_text
from tertiary.results.netcdf import RESULT_FILE
from tertiary.runs.contents import LIST_FILE, Contents, WrittenFile, checksum
from tertiary.runs.folder import claimed, is_claimed, prepare_folder, run_files
from tertiary.runs.origin import MANY_CASES, Origin
from tertiary.runs.replacing import set_aside

STATE_FOLDER = ".batch"
_RECORD = "files.json"
_DAMAGED = (OSError, ValueError, LookupError, TypeError, AttributeError)  # what reading a damaged record raises


@contextlib.contextmanager
def locked(out: Path) -> Iterator[None]:
    """Claim a batch's folder."""
    with claimed(out):
        prepare_folder(out / STATE_FOLDER)
        yield


def clear_for_table(out: Path, cases: Collection[Case]) -> None:
    """Set aside the files of other cases, a single run's, which would pass for the batch's, and what is in the way."""
    contents = Contents.read(out)
    if RESULT_FILE in contents.entries:
        of_others = list(contents.entries)
    else:
        of_others = contents.of_other_cases([Origin.of(case.text, case.files_digest) for case in cases] or [MANY_CASES])
    in_the_way = [name for name in (TABLE_FILE, REPORT_FILE) if (out / name).is_file() and not contents.is_ours(name)]
    set_aside(out, of_others + in_the_way)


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
        """Note what the run's files that the block writes were made from."""
        self._list_files_of_older_release()
        yield
        contents = Contents.read(self.folder)
        files = {name: contents.entries[name].sha256 for name in contents.among(run_files())}
        write_text(self.state / _RECORD, json.dumps({"fingerprint": fingerprint, "report": report, "files": files}))

    def is_written(self, fingerprint: str, report: bool) -> bool:
        """Whether the case's files are all there, whole, and made from these inputs."""
        with contextlib.suppress(*_DAMAGED):
            record = self._record()
            return (
                record["fingerprint"] == fingerprint
                and (record["report"] or not report)
                and all(checksum(self.folder / name) == sha256 for name, sha256 in record["files"].items())
            )
        return False

    def set_aside_other_than(self, case: Case) -> None:
        """What an earlier form of the case left must not pass for the result of one that could not be finished."""
        self._list_files_of_older_release()
        set_aside(self.folder, Contents.read(self.folder).of_other_cases([Origin.of(case.text, case.files_digest)]))

    def _record(self) -> Any:
        return json.loads((self.state / _RECORD).read_bytes())

    def _list_files_of_older_release(self) -> None:
        """Its folders have no list, but the checksums in its record prove which files are ours."""
        if self.folder.is_dir() and not (self.folder / LIST_FILE).exists():
            with contextlib.suppress(*_DAMAGED):
                entries = {name: WrittenFile(sha256, origin=None) for name, sha256 in self._record()["files"].items()}
                Contents(self.folder, entries).write()
