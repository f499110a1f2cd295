"""A warning, with its numbers, for each limit of the model that the run-up meets."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.description.record import Record, Site
from tertiary.description.spectra import Response, in_band
from tertiary.errors import Notice
from tertiary.sea import Sea

BREAKING_STEEPNESS = 0.6
BREAKING_SLOPE = 0.45
_URSELL_LIMIT = 26
_AMBIGUOUS = 1.0  # k × local amplitude; the basin box has two steady states from about 1.3
_TELLING_SHARE = 0.05  # of the waves
_TELLING_LOSS = _TELLING_EFFECT = 0.05  # of the run-up
_TELLING_TAIL = 0.15  # of its variance


def shallow_water(height: float, wavelength: float, depth: float) -> list[Notice]:
    if (ursell := height * wavelength**2 / depth**3) <= _URSELL_LIMIT:
        return []
    message = (
        f"The Ursell number is {ursell:.3g}, above {_URSELL_LIMIT}: in {depth:g} m of water these waves are not weakly "
        "nonlinear, and the tertiary result does not hold. Use a shallow-water model or a basin test."
    )
    return [Notice("shallow_water", message)]


@dataclass(frozen=True)
class Breaking:
    """How steep the waves are at each point."""

    steepness: Floats
    """k × local amplitude. For a spectrum: half the significant height, at the mean wavenumber."""
    share: Floats
    """Of a spectrum's waves, those whose slope passes `BREAKING_SLOPE`, by Rayleigh's law; NaN for other waves."""

    @classmethod
    def of(cls, sea: Sea, k: Floats, rao: Floats) -> "Breaking":
        amplitudes, tiny = rao * sea.amplitude[:, None], np.finfo(float).tiny ** 0.5
        if not sea.is_spectrum:
            return cls(k @ amplitudes, np.full(rao.shape[1], np.nan))
        steepness = k @ amplitudes**2 * np.sqrt(2 / np.maximum(np.sum(amplitudes**2, axis=0), tiny))
        return cls(steepness, np.exp(-(BREAKING_SLOPE**2) / np.maximum(k**2 @ amplitudes**2, tiny)))

    @property
    def too_steep(self) -> Booleans:
        return self.steepness > BREAKING_STEEPNESS

    @property
    def at(self) -> Booleans:
        regular = np.isnan(self.share)
        return self.too_steep | (self.share > _TELLING_SHARE) | (regular & (self.steepness > BREAKING_SLOPE))

    def notices(self, site: Site) -> Iterator[Notice]:
        if not self.at.any():
            return
        if np.isfinite(self.share).all():
            x, y = site.points[self.share.argmax()]
            cause = (
                f"the local slope passes {BREAKING_SLOPE}, where waves begin to break, in about "
                f"{100 * self.share.max():.0f} % of the waves. The model has no breaking, and in such a sea gave more "
                "run-up than a nonlinear simulation"
            )
        else:
            x, y = site.points[self.steepness.argmax()]
            cause = (
                f"k × local amplitude is {self.steepness.max():.2f}. Waves begin to break at a slope of "
                f"{BREAKING_SLOPE}, and no standing wave lasts beyond {BREAKING_STEEPNESS}. The model has no breaking"
            )
        ambiguous = " Waves this steep may also have more than one steady state." * bool(
            self.steepness.max() > _AMBIGUOUS
        )
        yield Notice("breaking", f"At [{x:.4g}, {y:.4g}], {cause}: check this run-up in a basin.{ambiguous}")


def band_limits(record: Record, response: Response, point: int) -> Iterator[Notice]:
    """What the relative run-up at the worst `point` owes to waves that are left out, or that are not solved."""
    sea, continuum = record.sea, record.continuum
    if continuum is None or not (kept := response.variance @ response.cells.relative[:, point]) > 0:
        return
    parts = continuum.variance * continuum.moments.relative[:, point]
    if sea.band_hz is not None:
        outside = parts * ~in_band(record)
        if (growth := np.sqrt(1 + outside.sum() / kept) - 1) > _TELLING_LOSS:
            above = outside[continuum.frequency_hz > sea.band_hz[1]].sum() > outside.sum() / 2
            doubt = ", or more if the hull resonates among them" * record.site.moves  # they are not solved
            yield Notice(
                "short_waves" if above else "long_waves",
                f"`band_hz` leaves out the waves {'above' if above else 'below'} {sea.band_hz[bool(above)]:.3g} Hz. "
                f"They would add about {100 * growth:.0f} % to the highest run-up{doubt}. Unless the sea really ends "
                "there, widen `band_hz` or leave it out.",
            )
    elif (
        not continuum.settled
        and (share := parts[continuum.frequency_hz > continuum.solved_hz].sum() / kept) > _TELLING_TAIL
    ):
        yield Notice(
            "unresolved_tail",
            f"The mesh is too coarse for waves above {continuum.solved_hz:.3g} Hz, so the hull's response to them is "
            f"estimated. They give {100 * min(share, 1):.0f} % of the variance of the highest run-up. Use panels half "
            "the size, or let the mesh be subdivided.",
        )


def long_crested(sea: Sea, amplification: float) -> Iterator[Notice]:
    if sea.is_spectrum and sea.long_crested and amplification > 1 + _TELLING_EFFECT:
        yield Notice(
            "long_crested",
            f"The sea is long-crested, and tertiary interactions add over {100 * _TELLING_EFFECT:g} % to its run-up. "
            "That holds in a basin or a pure swell; in a short-crested sea they add far less. For the open sea give "
            "`spreading_n`, such as 10 for a storm.",
        )


def worst_in_lee(x: float, y: float) -> Notice:
    return Notice(
        "lee_maximum",
        f"The highest run-up, at [{x:.4g}, {y:.4g}], is in the hull's lee, where the tertiary result means little. "
        "Compare it with the linear one there.",
    )
