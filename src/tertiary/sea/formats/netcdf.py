"""The NetCDF spectra of wave models and buoys.

What a file says of its units, packing and directions comes before the defaults of the program that wrote it.
"""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.sea.distributions import Distribution, from_polar_moments, from_spread
from tertiary.sea.formats import era5, notices, units
from tertiary.sea.formats.conventions import Convention, convention_of
from tertiary.sea.formats.netcdf_file import ENGINES, NetcdfFile, Variable
from tertiary.sea.formats.netcdf_layouts import ERA5, LAYOUTS, WAM, WAVESPECTRA, WWM, ProgramLayout
from tertiary.sea.records import Entry, SpectrumFile

_LOGARITHM = re.compile(r"log10\s*\((.*?)(?:\+\s*(\d[.\d]*(?:e[-+]?\d+)?))?\s*\)", re.IGNORECASE)
_MOST_DIRECTIONS = 3600
_ONE_TURN_IN_RADIANS = 2 * math.pi + 1e-3  # with room for rounding
_MOST_RADIANS = 4 * math.pi  # an angle beyond two turns is in degrees
# A model's own Hs includes a tail, and a wrong unit of angle would change Hs by a factor of √(180/π) = 7.6.
_HS_AGREES_WITHIN = 2.0


def is_netcdf(start: bytes) -> bool:
    return start[:4] in ENGINES


def read(path: Path, start: bytes, convention: str | None = None) -> SpectrumFile:
    """`convention` is how the user says that the directions are measured, whatever the file says."""
    if not is_netcdf(start):
        raise InputError(f"{path}: the file is not classic NetCDF or NetCDF-4. Convert it, or leave format out.")
    file = NetcdfFile(path, ENGINES[start[:4]])
    layouts = [layout for layout in LAYOUTS if layout.density in file.variables]
    if not layouts:
        raise file.error(
            f"no variable holds a spectrum under a name that is known; there are {', '.join(file.variables):.200}. "
            "Give the spectra of WAVEWATCH III, SWAN, WAM, WWM, ERA5, NDBC, CDIP or wavespectra, or a table of "
            "frequency and density."
        )
    layout = next((one for one in layouts if file.first(*one.frequency)), layouts[0])
    return _Spectra(file, layout, convention).records()


class _Spectra:
    def __init__(self, file: NetcdfFile, layout: ProgramLayout, given_convention: str | None) -> None:
        self.given_convention = given_convention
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
        is_summed = layout is WAVESPECTRA and self.density.sizes.get("dir", 1) == 1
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

    def records(self) -> SpectrumFile:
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
        return SpectrumFile(self.file.path, count, entry, times, tuple(of_all), self._direction_notices())

    def _entry(self, at: dict[str, int]) -> Entry:
        frequency, axis_unit = self._frequency_hz()
        density = self._density(at, frequency, axis_unit)
        if self.direction is None:
            return Entry(frequency, density, (lambda: self._from_moments(at)) if self.moments else None)
        degrees = self._degrees(self.direction, self.file.values(self.direction))
        if self.layout is ERA5:
            degrees = era5.direction_deg(self.file, self.density, degrees)
        if not np.isfinite(degrees).all() or degrees.size > _MOST_DIRECTIONS:
            raise self.file.error(f"{self.direction.name} must hold up to 3,600 directions, none missing. Correct it.")
        if np.ptp(degrees) <= _ONE_TURN_IN_RADIANS:
            raise self.file.error(f'{self.direction.name} spans under 7°. If it is in radians, set its units to "rad".')
        convention = self._convention(self.direction)
        entry = Entry.from_bins(frequency, convention.bearings(degrees), density)
        if self.layout is WAM:
            self._check_against_own_hs(entry, at)

        def directions() -> Distribution:
            convention.require_clear()  # only now, as the sum over direction does not depend on it
            assert entry.directions is not None
            return entry.directions()

        return replace(entry, directions=directions)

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
        if self.layout is ERA5 and era5.are_numbers(values):
            return era5.frequency_hz(values), "Hz"
        unit = units.axis_unit(stated or ("rad/s" if self.layout is WWM else "Hz"))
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
        if self.layout is WAM and units.density_unit(stated) == units.DensityUnit("either"):
            stated = WAM.unit
        if self.layout is ERA5:
            values = era5.density(self.file, values)
        elif logarithm:  # WAVEWATCH III packs log10(E + 10⁻¹²) into short integers
            values = np.maximum(10**values - float(logarithm[2] or 0), 0)
        if self.layout is WWM:  # action per rad/s and radian, which is the variance over σ
            if self.density.unit and units.directional_unit(stated) == units.directional_unit(self.layout.unit):
                raise self.file.error(f"AC is an action density, and cannot be in {stated!r:.40}. Correct its units.")
            return values * (2 * np.pi * by_frequency) * 2 * np.pi * math.radians(1)
        unit = units.directional_unit(stated) if self.direction else units.density_unit(stated)
        if not self.direction and self.layout is WAVESPECTRA and "deg" in stated:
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
        exceeds_radians = (np.abs(values) > _MOST_RADIANS).any()
        if self.layout is WAVESPECTRA and unit.startswith("rad") and exceeds_radians:
            return values  # it turns radians into degrees, and leaves the label
        if not unit.startswith("rad") or exceeds_radians:
            raise self.file.error(
                f'{angle.name} is not clearly in degrees or radians. Set its units to "degree" or "rad".'
            )
        return np.degrees(values)

    def _convention(self, angle: Variable) -> Convention:
        if self.given_convention:
            return Convention(self.given_convention)
        if self._is_resaved_wavewatch(angle):
            return Convention("from")
        if self.layout is WAVESPECTRA and "list of" in angle.text("units"):
            doubt = f"{self.file.path} seems to be WWM's file, whose Cartesian angles wavespectra takes for bearings"
            return Convention(contradiction=doubt)
        return convention_of(self.file, angle, self.layout.convention, self.layout.writer)

    def _is_resaved_wavewatch(self, angle: Variable) -> bool:
        """wavespectra turns WAVEWATCH III's directions round and relabels the density, but not the directions."""
        return (
            self.layout is WAVESPECTRA
            and self.density.text("standard_name") == "sea_surface_wave_directional_variance_spectral_density"
            and self.density.unit == WAVESPECTRA.unit
            and angle.text("standard_name") == "sea_surface_wave_to_direction"
            and angle.text("long_name") == "sea surface wave to direction"
        )

    def _direction_notices(self) -> tuple[Notice, ...]:
        angle = self.direction or next(iter(self.moments), None)
        if angle is None or self.given_convention:
            return ()
        if self._is_resaved_wavewatch(angle):
            return (notices.stale_direction_label(self.file.path, angle.name),)
        return (notices.direction_convention(self.file.path, angle.name),) if self._convention(angle).is_assumed else ()

    def _bearings(self, angle: Variable, degrees: Floats) -> Floats:
        convention = self._convention(angle)
        convention.require_clear()
        return convention.bearings(degrees)

    def _check_against_own_hs(self, entry: Entry, at: dict[str, int]) -> None:
        """Where the unit of angle was assumed, the file's own Hs can confirm it."""
        own = self.file.first("hs")
        if own is None or not own.sizes.keys() <= at.keys():
            return
        stated = self.file.values(own, at).item()
        found = 4 * np.sqrt(np.abs(np.trapezoid(entry.density, entry.frequency_hz)))
        if found > _HS_AGREES_WITHIN * stated or stated > _HS_AGREES_WITHIN * found:
            raise self.file.error(
                f"{self.density.name} gives an Hs of {found:.3g} m, and the file's own hs is {stated:.3g} m. Set its "
                "units to m2/Hz/rad or m2/Hz/deg, whichever it is in, and keep all frequencies and directions."
            )

    def _from_moments(self, at: dict[str, int]) -> Distribution:
        mean, *others = self.moments
        bearing = self._bearings(mean, self._degrees(mean, self._along_axes(mean, at)))
        if len(others) == 1:
            return from_spread(bearing, self._degrees(others[0], self._along_axes(others[0], at)))
        r1, alpha2, r2 = (self._along_axes(variable, at) for variable in others)
        return from_polar_moments(bearing, r1, self._bearings(others[1], self._degrees(others[1], alpha2)), r2)
