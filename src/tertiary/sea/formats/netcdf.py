"""The NetCDF spectra of wave models and buoys.

Each program's defaults are those of wavespectra's reader for it. That reader passes over what a file itself says of
its units, packing and directions, which here comes first.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.sea.distributions import Distribution, from_cartesian, from_polar_moments, from_spread
from tertiary.sea.formats import era5, notices, units
from tertiary.sea.formats.netcdf_file import ENGINES, NetcdfFile, Variable
from tertiary.sea.records import Entry, Records


@dataclass(frozen=True)
class _Layout:
    """A program's names, and what holds where its file is silent. A convention is "from", "to" or "cartesian".

    `moments` are a mean direction and a spread, or NDBC's α₁, r₁, α₂ and r₂.
    """

    density: str
    frequency: tuple[str, ...]
    direction: tuple[str, ...] = ()
    moments: tuple[str, ...] = ()
    unit: str = "m2 s rad-1"
    angle_unit: str = "degree"
    convention: str | None = "from"


_NDBC_MOMENTS = ("mean_wave_dir", "wave_spectrum_r1", "principal_wave_dir", "wave_spectrum_r2")
_CDIP_MOMENTS = ("waveMeanDirection", "waveSpread")
_WAVESPECTRA = _Layout("efth", ("freq",), ("dir",), ("dmf", "dsprf"), "m2 s degree-1")
_ERA5 = _Layout("d2fd", ("frequencyNumber", "frequency"), ("directionNumber", "direction"), convention="to")
_WWM = _Layout("AC", ("SPSIG",), ("SPDIR",), angle_unit="radian", convention=None)
_LAYOUTS = (
    _WAVESPECTRA,
    _Layout("efth", ("frequency",), ("direction",), convention="to"),  # WAVEWATCH III
    _Layout("ef", ("f", "frequency"), moments=("th1m", "sth1m"), unit="m2 s", convention=None),
    _Layout("density", ("frequency",), ("direction",), angle_unit="radian"),  # SWAN
    _Layout("energy_1d", ("frequency",), moments=("theta_1d", "spread_1d"), unit="m2 s", convention=None),
    _Layout("spectral_wave_density", ("frequency",), moments=_NDBC_MOMENTS, unit="m2 s"),
    _Layout("waveEnergyDensity", ("waveFrequency",), moments=_CDIP_MOMENTS, unit="m2 s", convention=None),
    _ERA5,
    _WWM,
)
_LOGARITHM = re.compile(r"log10\s*\((.*?)(?:\+\s*(\d[.\d]*(?:e[-+]?\d+)?))?\s*\)", re.IGNORECASE)
_CONVENTIONS = {
    "cartesian": r"cartesian",
    "to": r"to[ _]direction|towards|(?:going|travell?ing|propagating)[ _]to|oceanographic",
    "from": r"from[ _]direction|coming[ _]from|from which|nautical|meteorological",
}


def is_netcdf(start: bytes) -> bool:
    return start[:4] in ENGINES


def read(path: Path, start: bytes) -> Records:
    if not is_netcdf(start):
        raise InputError(f"{path}: the file is not classic NetCDF or NetCDF-4. Convert it, or leave format out.")
    file = NetcdfFile(path, ENGINES[start[:4]])
    layouts = [layout for layout in _LAYOUTS if layout.density in file.variables]
    if not layouts:
        raise file.error(
            f"no variable holds a spectrum under a name that is known; there are {', '.join(file.variables):.200}. "
            "Give the spectra of WAVEWATCH III, SWAN, WWM, ERA5, NDBC, CDIP or wavespectra, or a table of "
            "frequency and density."
        )
    return _Spectra(file, next((one for one in layouts if file.first(*one.frequency)), layouts[0])).records()


class _Spectra:
    def __init__(self, file: NetcdfFile, layout: _Layout) -> None:
        self.file, self.layout, self.density = file, layout, file.variables[layout.density]
        if factor := file.first(f"scale_{layout.density}"):
            raise file.error(f"{layout.density} is packed with the variable {factor.name}. Write the spectra unpacked.")
        frequency, self.direction = self._axis(layout.frequency), self._axis(layout.direction)
        if frequency is None:
            raise file.error(
                f"{layout.density} does not run along a variable {' or '.join(layout.frequency)} that holds its "
                "frequencies. Keep that variable, with all its values, when you cut the file."
            )
        self.frequency = frequency
        self.axes = [dim for axis in (frequency, self.direction) if axis for dim in axis.sizes]
        # wavespectra gives a spectrum that has no directions a single one, or none.
        is_summed = layout is _WAVESPECTRA and self.density.sizes.get("dir", 1) == 1
        if layout.direction and not self.direction and not (is_summed and self._is_whole()):
            raise file.error(
                f"{layout.density} does not run along a variable {' or '.join(layout.direction)} that holds its "
                "directions. Keep that variable, with all its values, when you cut the file."
            )
        self.moments = [file.variables[name] for name in layout.moments if name in file.variables]
        if self.direction or len(self.moments) < len(layout.moments):
            self.moments = []

    def _is_whole(self) -> bool:
        """Whether a spectrum with no axis of direction is the sum over all, and not the cut along one."""
        single = self.file.first("dir")
        return single is None or bool(single.sizes and self.file.values(single)[0] == 0)

    def _axis(self, names: tuple[str, ...]) -> Variable | None:
        axis = self.file.first(*names)
        is_axis = axis and len(axis.sizes) == 1 and self.density.sizes.get(next(iter(axis.sizes)), 0) > 1
        return axis if is_axis else None

    def records(self) -> Records:
        sizes = {dim: size for dim, size in self.density.sizes.items() if dim not in (*self.axes, era5.VERSION)}
        time, times = self.file.first("time", "valid_time", "ocean_time", "waveTime"), None
        if time and len(time.sizes) <= 1 and time.sizes.keys() <= sizes.keys():
            sizes, times = time.sizes | sizes, self.file.times(time)
        if not (count := math.prod(sizes.values())):
            raise self.file.error(f"{self.density.name} is empty: no time or place was written. Give another file.")

        def entry(index: int) -> Entry:
            at = {}
            for dim in reversed(sizes):
                index, at[dim] = divmod(index, sizes[dim])
            return self._entry(at)

        of_all = []
        if self.density.text("relative_to_current").lower() == "true":
            of_all.append(notices.relative_frequency(self.file.path))
        if "part" in self.density.sizes or "part" in self.file.variables:
            of_all.append(notices.one_partition(self.file.path))
        angle = self.direction or next(iter(self.moments), None)
        is_unstated = angle is not None and self._convention(angle) is None
        return Records(
            self.file.path,
            count,
            entry,
            times,
            tuple(of_all),
            (notices.direction_convention(self.file.path, angle.name),) if angle and is_unstated else (),
        )

    def _entry(self, at: dict[str, int]) -> Entry:
        frequency, axis_unit = self._frequency_hz()
        density = self._density(at, frequency, axis_unit)
        if self.direction is None:
            return Entry(frequency, density, (lambda: self._from_moments(at)) if self.moments else None)
        degrees = self._degrees(self.direction, self.file.values(self.direction))
        if self.layout is _ERA5:
            degrees = era5.direction_deg(self.file, self.density, degrees)
        if not np.isfinite(degrees).all() or degrees.size > 3600:
            raise self.file.error(f"{self.direction.name} must hold up to 3,600 directions, none missing. Correct it.")
        if np.ptp(degrees) <= 2 * np.pi + 1e-3:
            raise self.file.error(f'{self.direction.name} spans under 7°. If it is in radians, set its units to "rad".')
        return Entry.from_bins(frequency, self._bearings(self.direction, degrees), density)

    def _along_axes(self, variable: Variable, at: dict[str, int]) -> Floats:
        """By frequency, and then by direction if there is one."""
        values, dims = self.file.values(variable, at), [dim for dim in variable.sizes if dim not in at]
        if era5.VERSION in dims:
            values = np.fmax.reduce(values, axis=dims.index(era5.VERSION))
            dims.remove(era5.VERSION)
        if sorted(dims) != sorted(set(self.axes)) or len(dims) != len(self.axes):
            raise self.file.error(f"{variable.name} must run along {' and '.join(self.axes)}. Correct the file.")
        return values.transpose([dims.index(dim) for dim in self.axes])

    def _frequency_hz(self) -> tuple[Floats, str]:
        values, stated = self.file.values(self.frequency), self.frequency.unit
        if self.layout is _ERA5 and era5.are_numbers(values):
            return era5.frequency_hz(values), "Hz"
        unit = "rad/s" if self.layout is _WWM else units.axis_unit(stated or "Hz")
        if unit is None:
            raise self.file.error(f"{self.frequency.name} is in {stated!r:.40}. Give it in Hz, rad/s or s.")
        if not stated and era5.are_numbers(values):
            raise self.file.error(f"{self.frequency.name} holds the numbers of the bins. Give their frequencies in Hz.")
        return units.in_hertz(values, unit), unit

    def _density(self, at: dict[str, int], frequency: Floats, axis_unit: str) -> Floats:
        """m²/Hz, or m²/Hz/degree."""
        values, stated = self._along_axes(self.density, at), self.density.unit or self.layout.unit
        by_frequency = frequency[:, None] if self.direction else frequency
        if logarithm := _LOGARITHM.fullmatch(stated):
            stated = logarithm[1]
        if self.layout is _ERA5:
            values = era5.density(self.file, values)
        elif logarithm:  # WAVEWATCH III packs log10(E + 10⁻¹²) into short integers
            values = np.maximum(10**values - float(logarithm[2] or 0), 0)
        if self.layout is _WWM:  # action per rad/s and radian, which is the variance over σ
            if self.density.unit and units.directional_unit(stated) == units.directional_unit(self.layout.unit):
                raise self.file.error(f"AC is an action density, and cannot be in {stated!r:.40}. Correct its units.")
            return values * (2 * np.pi * by_frequency) * 2 * np.pi * math.radians(1)
        unit = units.directional_unit(stated) if self.direction else units.density_unit(stated)
        if not self.direction and self.layout is _WAVESPECTRA and "deg" in stated:
            unit = units.density_unit(re.sub(r"/?deg\w*[-^{1}]*", "", stated))  # it leaves the label on a sum
        if unit is None or (unit.per == "either" and axis_unit != "Hz"):
            usual = "m2/Hz/deg or m2/Hz/rad" if self.direction else "m2/Hz"
            raise self.file.error(
                f"{self.density.name} is in {stated!r:.40}, which against {axis_unit} does not clearly give a variance "
                f"density. Give it in {usual}, and say so in its units."
            )
        return values * unit.per_hertz(by_frequency)

    def _degrees(self, angle: Variable, values: Floats) -> Floats:
        unit = (angle.unit or self.layout.angle_unit).lower()
        if unit.startswith(("deg", "°")):
            return values
        if not unit.startswith("rad") or (np.abs(values) > 4 * np.pi).any():
            raise self.file.error(
                f'{angle.name} is not clearly in degrees or radians. Set its units to "degree" or "rad".'
            )
        return np.degrees(values)

    def _convention(self, angle: Variable) -> str | None:
        of_file = self.file.attributes.get("directional_convention", "")
        # A standard_name cannot say that an angle is Cartesian.
        texts = [of_file] * ("cartesian" in of_file.lower()) + [
            angle.text("standard_name"),
            angle.text("long_name"),
            of_file,
        ]
        stated = (
            name for text in texts for name, words in _CONVENTIONS.items() if re.search(words, text, re.IGNORECASE)
        )
        return next(stated, self.layout.convention)

    def _bearings(self, angle: Variable, degrees: Floats) -> Floats:
        convention = self._convention(angle)
        return from_cartesian(degrees) if convention == "cartesian" else degrees + 180 * (convention == "to")

    def _from_moments(self, at: dict[str, int]) -> Distribution:
        mean, *others = self.moments
        bearing = self._bearings(mean, self._degrees(mean, self._along_axes(mean, at)))
        if len(others) == 1:
            return from_spread(bearing, self._degrees(others[0], self._along_axes(others[0], at)))
        r1, alpha2, r2 = (self._along_axes(variable, at) for variable in others)
        return from_polar_moments(bearing, r1, self._bearings(others[1], self._degrees(others[1], alpha2)), r2)
