"""A NetCDF file, from which only the values that are asked for are read."""

import math
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tertiary.arrays import Floats
from tertiary.errors import InputError

if TYPE_CHECKING:
    import xarray

# Named, because the netCDF4 library, where it is installed, fills a truncated classic file with zeros.
ENGINES = {b"CDF\x01": "scipy", b"CDF\x02": "scipy", b"\x89HDF": "h5netcdf"}
MAX_VALUES_AT_ONCE = 5_000_000
MAX_CHUNK_VALUES = 50_000_000
_PACKING = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")
# What programs write for want of a unit. WWM describes the variable there: "list of wave directions".
_NO_UNIT = re.compile(r"[-1?]+|unk(nown)?|none|n/?a|undefined|unspecified|no[ _]?units?|list of .*", re.IGNORECASE)
_UNWRITTEN = 9e36  # NetCDF's default fill for floats lies just above


@dataclass(frozen=True)
class Variable:
    name: str
    sizes: dict[str, int]
    attributes: dict[str, Any]

    def text(self, attribute: str) -> str:
        return str(self.attributes.get(attribute, "")).strip()

    @property
    def unit(self) -> str:
        """Empty where the file names none."""
        unit = self.text("units")
        is_placeholder = _NO_UNIT.fullmatch(unit) or unit in (self.name, self.text("long_name"))
        return "" if is_placeholder else unit


class NetcdfFile:
    def __init__(self, path: Path, engine: str) -> None:
        self.path, self._engine = path, engine
        with self._opened() as dataset:
            self.attributes = {str(key).lower(): str(value) for key, value in dataset.attrs.items()}
            self.variables = {
                str(name): Variable(str(name), {str(dim): size for dim, size in one.sizes.items()}, dict(one.attrs))
                for name, one in dataset.variables.items()
            }

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}")

    def first(self, *names: str) -> Variable | None:
        return next((self.variables[name] for name in names if name in self.variables), None)

    def values(self, variable: Variable, at: Mapping[str, int] | None = None) -> Floats:
        """Unpacked, with NaN where they are missing. `at` fixes the index along some of the dimensions."""
        unpacked = self._decoded(variable, at or {}, _PACKING)
        if unpacked is None or unpacked.dtype.kind not in "iuf":
            raise self.error(f"{variable.name}, or its scale_factor or add_offset, is not made of numbers. Correct it.")
        return np.where(unpacked < _UNWRITTEN, unpacked.astype(float), np.nan)

    def times(self, variable: Variable) -> NDArray[Any] | None:
        """None unless all are dates of the usual calendar."""
        times = self._decoded(variable, {}, (*_PACKING, "units", "calendar"))
        if times is None or times.dtype.kind != "M" or np.isnat(times).any():
            return None
        return (times.ravel() + np.timedelta64(500, "ms")).astype("datetime64[s]")  # days are seldom exact in floats

    def _decoded(self, variable: Variable, at: Mapping[str, int], attributes: tuple[str, ...]) -> NDArray[Any] | None:
        import xarray

        with self._opened() as dataset:
            whole = dataset.variables[variable.name]
            part = whole.isel({dim: index for dim, index in at.items() if dim in variable.sizes})
            chunk = math.prod(whole.encoding.get("chunksizes") or ())
            for size, most, what in ((part.size, MAX_VALUES_AT_ONCE, "read"), (chunk, MAX_CHUNK_VALUES, "unpacked")):
                if size > most:
                    raise self.error(
                        f"{size:,} values of {variable.name} would be {what} at once, and the limit is {most:,}. "
                        "Cut out the place and times you need."
                    )
            raw = np.array(part.values)
        kept = {key: value for key, value in variable.attributes.items() if key in attributes}
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return xarray.decode_cf(xarray.Dataset({"_": (part.dims, raw, kept)}), decode_timedelta=False)[
                    "_"
                ].values
        except Exception:  # the attributes can hold anything
            return None

    @contextmanager
    def _opened(self) -> Iterator["xarray.Dataset"]:
        """Nothing is decoded here, so a failure is one of the container itself."""
        import xarray

        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                if self._engine == "h5netcdf":
                    _read_root(self.path)
                options: dict[str, Any] = {"engine": self._engine, "decode_cf": False, "create_default_indexes": False}
                with xarray.open_dataset(self.path, **options) as dataset:
                    yield dataset
        except (InputError, ImportError):
            raise
        except Exception as error:
            raise self.error(_cause(error, self._engine)) from error


def _read_root(path: Path) -> None:
    """Fail here if the root group is damaged: h5netcdf would print a traceback as it drops its half-made file."""
    import h5py

    with h5py.File(path, "r") as file:
        list(file["/"].attrs)


def _cause(error: Exception, engine: str) -> str:
    """HDF5 records its own length and checksums. A classic file fails only where its header and its bytes disagree."""
    text = str(error).lower()
    signs = ("truncated", "checksum", "signature", "bad ", "filter returned failure", "inflate() failed")
    if engine == "scipy" or any(sign in text for sign in signs):
        return (
            "the file does not hold what its own NetCDF header describes. It is cut short or damaged: fetch it again."
        )
    if "lock" in text:
        return "another program has the file open for writing. Close it there."
    return (
        "the file is HDF5, but cannot be read as NetCDF-4. It may be plain HDF5, or use a compression other than "
        "zlib. Write it again with nccopy -d 1, or give the spectrum as a table of frequency and density."
    )
