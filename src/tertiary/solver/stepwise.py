"""`CoupledSolve`: the solve of one wave, pass by pass."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tertiary.arrays import Floats
from tertiary.bem.cache import ResponseCache
from tertiary.design.dataset import describe
from tertiary.errors import InputError
from tertiary.hull import Motion
from tertiary.results.variables import attributes_of
from tertiary.results.waves import warn_of
from tertiary.sea import Wave
from tertiary.solver.arguments import explains_unknown_arguments, is_one_wave, problems_of
from tertiary.solver.coupled import Coupled
from tertiary.solver.hydrodynamics import Hydrodynamics
from tertiary.solver.record_builder import whole_record
from tertiary.solver.responses import ResponsePool
from tertiary.solver.sharing import Progress
from tertiary.threads import one_blas_thread


class CoupledSolve:
    """The solve, pass by pass. It does the boundary-element work at once, and then waits for `step`.

    Parameters
    ----------
    body, wave, gauges, motion, cache
        As for `solve`, with one wave.
    **settings
        Any other argument of `solve`.
    """

    @explains_unknown_arguments
    def __init__(
        self,
        body: Any,
        wave: Wave,
        *,
        gauges: Mapping[str, ArrayLike] | None = None,
        motion: Motion | None = None,
        cache: bool = True,
        **settings: Any,
    ) -> None:
        if not is_one_wave(wave):
            raise InputError("CoupledSolve takes one wave. For a list of them, use `tertiary.solve`.")
        (problem,) = problems_of(body, wave, gauges, motion=motion, **{"fields": "all", **settings})
        on_disk = ResponseCache.from_environment() if cache else None
        rows = ResponsePool([problem], on_disk).rows_for(problem, Progress().note)
        self._coupled = Coupled(problem, Hydrodynamics(problem, rows, on_disk))

    def step(self, relaxation: float | None = None) -> float:
        """Make one pass.

        Parameters
        ----------
        relaxation
            The share of the change to take, above 0 and at most 1. By default the next iterate is chosen as `solve`
            chooses it.

        Returns
        -------
        float
            The residual: the largest change of the envelope at the hull.
        """
        if relaxation is not None and not 0 < relaxation <= 1:
            raise InputError(f"`relaxation` must be above 0 and at most 1, not {relaxation!r}.")
        with one_blas_thread():
            return self._coupled.iteration.step(relaxation)

    @property
    def residuals(self) -> tuple[float, ...]:
        """What each pass has returned."""
        return tuple(self._coupled.iteration.residuals)

    @property
    def converged(self) -> bool:
        """Whether the last pass met the tolerance."""
        return self._coupled.converged

    @property
    def envelope(self) -> xr.DataArray:
        """The complex envelope a after the last pass, in wave axes; 1 before the first.

        In a spread sea it also has the axis `direction`, with `towards_deg` and `share`, and covers the water near the
        hull.
        """
        problem, envelopes = self._coupled.problem, self._coupled.iteration.envelopes
        on_map = problem.domain.envelope_on_map(self._coupled.hydrodynamics.sources, stride=1)
        by_frequency = [on_map(frequency, envelopes) for frequency in range(len(problem.sea.omega))]
        return self._on_grid(np.array(by_frequency), "envelope")

    @property
    def outgoing(self) -> xr.Dataset:
        """The wave that drove the last pass: complex `elevation` over the incident amplitude, and `direction_deg`
        from the incident wave's. NaN inside the hull. In a spread sea the direction is the mean by energy."""
        coupled = self._coupled
        problem, sources, strengths = coupled.problem, coupled.hydrodynamics.sources, coupled.latest_strengths
        if strengths is None:
            strengths = coupled.strengths(coupled.iteration.guesses)
        elevation = np.empty((*problem.share.shape, *problem.grid.shape), problem.dtype)
        sources.on_map(strengths, elevation.__setitem__)
        direction = sources.on_map(strengths * np.sqrt(problem.share)[..., None]).beta
        parts = {"elevation": elevation, "direction_deg": np.degrees(direction)[:, None]}
        wet = sources.footprint.wet > 0
        return xr.Dataset({name: self._on_grid(np.where(wet, values, np.nan), name) for name, values in parts.items()})

    def result(self) -> xr.Dataset:
        """The dataset that `solve` returns. Its tertiary values are NaN until the passes have converged."""
        if not self.residuals:
            self.step()
        result = describe(whole_record(self._coupled))
        warn_of(result, stacklevel=2)
        return result

    def _on_grid(self, values: Floats, name: str) -> xr.DataArray:
        problem = self._coupled.problem
        axes = {"frequency": problem.sea.frequency_hz, "along": problem.grid.x, "across": problem.grid.y}
        coordinates = {axis: (axis, at, attributes_of(axis)) for axis, at in axes.items()}
        found = xr.DataArray(values, coordinates, ("frequency", "direction", "along", "across"), name)
        if values.shape[1] == 1:
            return found.squeeze("direction")
        components = {"towards_deg": np.degrees(problem.direction), "share": problem.share}
        return found.assign_coords({key: (("frequency", "direction"), at) for key, at in components.items()})
