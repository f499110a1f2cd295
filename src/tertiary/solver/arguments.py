"""What `solve` and its kin are given, checked and posed as problems. A slip gets a message with the remedy."""

import difflib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
import xarray as xr

from tertiary.errors import InputError, naming
from tertiary.hull import Body, assemble
from tertiary.sea import Wave, discretize_together
from tertiary.solver.domain import shortest_wavelength
from tertiary.solver.memory import require_memory
from tertiary.solver.problem import Problem
from tertiary.solver.settings import Settings
from tertiary.solver.vessel import Vessel

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

Waves = Wave | Iterable[Wave] | Mapping[str, Wave]

MAX_WAVES = 10_000
_OF_THE_BODY = ("motion", "freeboard", "points")
_KNOWN = ("body", "wave", "gauges", "cache", *_OF_THE_BODY, *(setting.name for setting in fields(Settings)))

_GIVE_A_WAVE = (
    "Give the wave as the second argument, such as tertiary.RegularWave(period=2 * math.pi / omega, height=2, "
    "direction_deg=90), or a list of them. It needs a height, since the tertiary effect depends on it."
)
_GIVE_A_DIRECTION = "The direction belongs to the wave, and is in degrees, as in RegularWave(..., direction_deg=90)."
_INSTEAD = {
    "rho": "Give `density`, in kg/m³.",
    "g": "Give `gravity`, in m/s².",
    "depth": "Give `water_depth`, in m.",
    "sea_bottom": "Give `water_depth`, in m and above 0.",
    "free_surface": "The still water is at z = 0: move the mesh to suit.",
    "forward_speed": "There is no forward speed in this model.",
    "radiating_dof": "Every degree of freedom of the body radiates; `tertiary.capytaine_dataset` gives the added mass.",
    "dissipation": "Give motion=tertiary.Motion(..., damping=matrix), or its `roll_damping`.",
    "damping": "Give motion=tertiary.Motion(..., damping=matrix), or its `roll_damping`.",
    "roll_damping": "Give it in motion=tertiary.Motion(..., roll_damping=...).",
    "stiffness": "Give motion=tertiary.Motion(..., stiffness=matrix).",
    "n_jobs": "All the cores are used, unless the environment variable OMP_NUM_THREADS sets fewer.",
    "bodies": "Give a list of tertiary.Body as the first argument.",
    "waves": "Give the list of waves as the second argument, `wave`.",
    **dict.fromkeys(("omega", "freq", "frequency", "period", "wavenumber", "wavelength"), _GIVE_A_WAVE),
    **dict.fromkeys(("wave_direction", "direction", "direction_deg"), _GIVE_A_DIRECTION),
}


class UnknownArgumentError(InputError, TypeError):
    """It is also the `TypeError` that Python itself would give."""


def explains_unknown_arguments(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that takes the arguments of `solve`. It says what to give in place of any other."""

    @wraps(function)
    def checked(*values: Arguments.args, **named: Arguments.kwargs) -> Result:
        unknown = [f"There is no argument `{name}`. {_remedy(name)}" for name in named if name not in _KNOWN]
        if unknown:
            raise UnknownArgumentError(" ".join(unknown))
        for value in (*values, named.get("body"), named.get("wave")):
            _refuse_capytaines_own(value)
        return function(*values, **named)

    return checked


def _remedy(name: str) -> str:
    if name in _INSTEAD:
        return _INSTEAD[name]
    nearest = difflib.get_close_matches(name, _KNOWN, n=1)
    return f"Did you mean `{nearest[0]}`?" if nearest else "See help(tertiary.solve)."


def is_one_wave(wave: Any) -> bool:
    return isinstance(wave, str) or not np.iterable(wave)


def problems_of(body: Any, wave: Waves, gauges: Any = None, **options: Any) -> list[Problem]:
    """One for each wave, on one vessel. `options` are the body's and the settings."""
    of_the_body = {name: value for name in _OF_THE_BODY if (value := options.pop(name, None)) is not None}
    settings = Settings(**options)
    bodies, waves = _bodies(body, of_the_body), _named_waves(wave)

    seas = discretize_together(waves.values(), settings.water_depth, settings.gravity)
    assembly = assemble(
        bodies,
        wavelength=min(shortest_wavelength(sea, settings) for sea in seas),
        water_depth=settings.water_depth,
        density=settings.density,
        gravity=settings.gravity,
    )
    vessel = Vessel.build(assembly, gauges, settings, as_one=len(bodies) == 1)
    if is_one_wave(wave):
        problems = [Problem.pose(vessel, seas[0], settings)]
    else:
        problems = []
        for name, sea in zip(waves, seas, strict=True):
            with naming(f"wave {name!r}"):
                problems.append(Problem.pose(vessel, sea, settings, name))
    require_memory(problems)
    return problems


def _bodies(body: Any, of_the_body: dict[str, Any]) -> list[Body]:
    if isinstance(body, list | tuple):
        if of_the_body:
            name = next(iter(of_the_body))
            raise InputError(f"In a list of bodies, each has its own `{name}`: tertiary.Body(..., {name}=...).")
        return list(body)
    if not isinstance(body, Body):
        return [Body("hull", body, **of_the_body)]
    for name in of_the_body:
        if getattr(body, name) not in (None, {}):
            raise InputError(f"The body {body.name!r} has its own `{name}`. Give it in one place.")
    return [replace(body, **of_the_body)]


def _named_waves(wave: Any) -> dict[str, Wave]:
    if is_one_wave(wave):
        waves = {"wave": wave}
    elif isinstance(wave, Mapping):
        waves = dict(wave)
        if not all(isinstance(name, str) and name for name in waves):
            raise InputError('The names of the waves must be text, as in {"swell": RegularWave(...)}.')
    else:
        numbered = zip(range(1, MAX_WAVES + 2), wave, strict=False)
        waves = {f"wave_{number}": each for number, each in numbered}
    if not 0 < len(waves) <= MAX_WAVES:
        raise InputError(f"Give from 1 to {MAX_WAVES:,} waves.")
    for each in waves.values():
        if not isinstance(each, Wave):
            raise InputError(f"{each!r:.60} is not a wave. {_GIVE_A_WAVE}")
    return waves


def _refuse_capytaines_own(value: Any) -> None:
    """What a Capytaine script passes to its own solver: a test matrix, a dataset of results, or problems."""
    if isinstance(value, xr.Dataset | xr.DataArray):
        raise InputError(
            "A dataset or test matrix is not a wave or a body. Give the FloatingBody itself as the first argument, "
            f"since the run-up needs the flow round its mesh. {_GIVE_A_WAVE}"
        )
    first = value[0] if isinstance(value, list | tuple) and value else value
    if hasattr(first, "body") and hasattr(first, "omega"):
        raise InputError(f"Give the FloatingBody as the first argument, not a {type(first).__name__}. {_GIVE_A_WAVE}")
