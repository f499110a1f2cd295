"""Which of a Dask cluster's workers may take a batch's tasks: those with this machine's versions."""

import sys
from collections.abc import Callable, Collection, Mapping
from importlib.metadata import version
from typing import Any

from tertiary.batch.fingerprint import versions
from tertiary.errors import TertiaryError

_SAME_VERSIONS = "Install the same versions everywhere."


def check_versions(client: Any, address: str) -> None:
    """Refuse a cluster whose scheduler or present workers differ, as far as Dask can tell."""
    packages = ["tertiary-runup", *versions()]  # by its version, Dask knows a package's name to install or to import
    found = client.get_versions(packages=packages)
    places = {f"The scheduler at {address}": found["scheduler"]}
    places |= {f"The worker at {name}": theirs for name, theirs in found["workers"].items()}
    ours = {name: found["client"]["packages"][name] for name in ("python", "dask", "distributed", *packages)}
    for place, theirs in places.items():
        if difference := _difference(theirs["packages"], ours):
            raise TertiaryError(f"{place} has {difference}. {_SAME_VERSIONS}")


def resource() -> str:
    """The name of the Dask resource that every task asks for, and that only an admitted worker has."""
    return "tertiary-" + "-".join(_installed().values())


class Admission:
    def __init__(self, client: Any, announce: Callable[[str], None], timeout: float) -> None:
        self._client, self._announce, self._timeout = client, announce, timeout
        self._verdicts: dict[str, bool] = {}

    def admitted(self, workers: Collection[str]) -> list[str]:
        """Those of these addresses that may work. A newcomer is examined, and the user is told if it is left out."""
        if new := [address for address in workers if address not in self._verdicts]:
            options = {"workers": new, "on_error": "return", "callback_timeout": self._timeout}
            for address, answer in self._client.run(_apply, _installed(), **options).items():
                if isinstance(answer, OSError):  # it has gone, or will be asked again
                    continue
                self._verdicts[address] = answer is None
                if isinstance(answer, Exception):
                    answer = f"no tertiary like this machine's ({answer})"
                if answer is not None:
                    self._announce(f"Warning: the worker at {address} is left out. It has {answer}. {_SAME_VERSIONS}")
        return [address for address in workers if self._verdicts.get(address)]


def _installed() -> dict[str, str]:
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {"python": python} | {name: version(name) for name in ("dask", "distributed")} | versions()


def _difference(theirs: Mapping[str, Any], ours: Mapping[str, Any]) -> str | None:
    for package, here in ours.items():
        there = theirs.get(package)
        parts = slice(2) if package == "python" else slice(None)  # Python's patch release may differ
        if str(there).split(".")[parts] != str(here).split(".")[parts]:
            has = f"{package} {there}" if there else f"no {package}"
            return f"{has}, and this machine has {package} {here}"
    return None


async def _apply(expected: dict[str, str], dask_worker: Any) -> str | None:
    """On a worker: take the resource, or tell what differs."""
    from distributed import Status

    if difference := _difference(_installed(), expected):
        return difference
    if resource() not in dask_worker.state.total_resources:
        await dask_worker.set_resources(**{resource(): dask_worker.state.nthreads})
        # The scheduler offers tasks that had no worker to one that resumes, but not to one that gains a resource.
        if dask_worker.status == Status.running:
            dask_worker.status = Status.paused
            dask_worker.status = Status.running
    return None
