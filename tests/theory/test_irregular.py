import inspect
import itertools
import math

import numpy as np
import pytest

from tertiary import InputError, TertiaryWarning
from tertiary.sea import Jonswap, RegularWave
from tertiary.theory import ThirdOrderSea, bound_waves, harmonic_resonance_angle, synthesis, wavenumber
from tertiary.theory.second_order import Wave
from tertiary.theory.validity import bound_wave_sizes

pytestmark = pytest.mark.filterwarnings("error")

METHODS = ["perturbation", "pole_removal", "hamiltonian"]
X, Y, T = np.random.default_rng(8).uniform(-10, 10, (3, 20))


def random_sea(seed, count=4):
    generator = np.random.default_rng(seed)
    return {
        "omega": generator.uniform(2, 4, count),
        "amplitude": generator.uniform(0.002, 0.005, count),
        "direction": generator.uniform(-math.pi, math.pi, count),
        "phase": generator.uniform(0, 2 * math.pi, count),
    }


def fields(sea, x=X, y=Y, z=-0.3, t=T):
    """Elevation, surface potential, potential, u, v and w."""
    scalars = [sea.elevation(x, y, t), sea.surface_potential(x, y, t), sea.potential(x, y, z, t)]
    return np.array([*scalars, *sea.velocity(x, y, z, t)])


def same(expected):
    return pytest.approx(expected, rel=0, abs=1e-12)


def test_signature():
    parameters = inspect.signature(ThirdOrderSea).parameters
    assert list(parameters)[:4] == ["omega", "amplitude", "direction", "water_depth"]
    defaults = [(name, parameter.default) for name, parameter in parameters.items()][4:]
    assert defaults == [("phase", 0), ("current", (0, 0)), ("zero_flux", False), ("method", "perturbation")]


def test_first_order_is_the_linear_sum():
    sea = ThirdOrderSea(**random_sea(0), water_depth=2.0)
    along = np.outer(X, np.cos(sea.direction)) + np.outer(Y, np.sin(sea.direction))
    expected = np.cos(sea.wavenumber * along - np.outer(T, sea.omega) + sea.phase) @ sea.amplitude
    assert sea.elevation(X, Y, T, order=1) == same(expected)


@pytest.mark.parametrize(("seed", "method"), list(enumerate(METHODS * 2)))
def test_symmetries(seed, method):
    parts = random_sea(seed) | {"water_depth": [1.5, math.inf][seed % 2], "method": method}
    expected = fields(ThirdOrderSea(**parts))

    shuffled = parts | {name: parts[name][[2, 0, 3, 1]] for name in random_sea(0)}
    assert fields(ThirdOrderSea(**shuffled)) == same(expected)

    with_a_flat_one = parts | {name: np.append(parts[name], 0 if name == "amplitude" else 3) for name in random_sea(0)}
    assert fields(ThirdOrderSea(**with_a_flat_one)) == same(expected)

    turned = fields(ThirdOrderSea(**parts | {"direction": parts["direction"] + math.pi / 2}), x=-Y, y=X)
    assert turned[[0, 1, 2, 4, 3, 5]] * np.c_[[1, 1, 1, 1, -1, 1]] == same(expected)

    later = ThirdOrderSea(**parts | {"phase": parts["phase"] + 7 * parts["omega"]})
    assert fields(later, t=T + 7) == same(expected)

    scales = {"omega": 1 / 8, "amplitude": 64, "water_depth": 64}
    full_scale = ThirdOrderSea(**parts | {name: parts[name] * scale for name, scale in scales.items()})
    assert fields(full_scale, 64 * X, 64 * Y, -0.3 * 64, 8 * T) / np.c_[[64, 512, 512, 8, 8, 8]] == same(expected)


@pytest.mark.parametrize("options", [{}, {"current": (0.3, -0.4)}, {"zero_flux": True}])
def test_frequencies_and_wavenumbers_give_the_same_sea(options):
    parts = random_sea(1) | {"water_depth": 1.0, "method": "hamiltonian"} | options
    sea = ThirdOrderSea(**parts)
    omega = parts.pop("omega")
    assert ThirdOrderSea.from_wavenumbers(sea.wavenumber, **parts).omega == pytest.approx(omega, rel=1e-12)


def test_a_current_carries_the_sea_along():
    still, carried = (
        ThirdOrderSea.from_wavenumbers([1.0, 1.6], 0.03, [0, 1], 2.0, current=current) for current in ((0, 0), (1, -2))
    )
    assert carried.elevation(X + T, Y - 2 * T, T) == same(still.elevation(X, Y, T))
    assert carried.volume_flux - still.volume_flux == same([2, -4])


def test_a_wave_close_to_being_blocked_by_the_current():
    k = ThirdOrderSea(1.0, 1e-9, 0, math.inf, current=(-2.45, 0)).wavenumber
    assert k == pytest.approx(4 / 9.81 / (1 + math.sqrt(1 - 4 * 2.45 / 9.81)) ** 2, rel=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_great_depth_is_infinite_depth(method):
    deep = ThirdOrderSea(**random_sea(2), water_depth=math.inf, method=method)
    for depth in (1e4, 1e200):
        sea = ThirdOrderSea(**random_sea(2), water_depth=depth, method=method)
        assert fields(sea) == same(fields(deep))
        assert sea.velocity(0, 0, -depth, 0) == same((0, 0, 0))
    assert np.isfinite(deep.volume_flux).all()


def test_every_way_of_summing_gives_the_same(monkeypatch):
    parts = random_sea(3) | {"water_depth": 2.0}
    levels, scattered = np.resize([-1.0, 0.0, -0.5], X.size), np.linspace(0, -2, X.size)
    sea = ThirdOrderSea(**parts)
    expected = [
        np.transpose([fields(sea, *point) for point in zip(X, Y, z, T, strict=True)]) for z in (levels, scattered)
    ]
    for small in (False, True):
        if small:
            monkeypatch.setattr(bound_waves, "_MOST_KEPT", 1)
            monkeypatch.setattr(synthesis, "_PHASORS_AT_ONCE", 65)
            monkeypatch.setattr(synthesis, "_TILE", 3)
        sea = ThirdOrderSea(**parts)
        assert np.array([fields(sea, z=z) for z in (levels, scattered)]) == same(np.array(expected))


def test_shapes():
    sea = ThirdOrderSea(1.0, 0.5, 0, 20)
    assert sea.wavenumber.shape == (1,)
    assert isinstance(sea.elevation(0, 0, 0), float)
    assert fields(sea, X[:, None], Y[:3], -1, 0).shape == (6, 20, 3)
    assert fields(sea, 0, 0, 0, []).shape == (6, 0)
    calm = ThirdOrderSea([1.0, 2.0], 0, 0, 20)
    assert not fields(calm).any()
    assert calm.wavenumber == pytest.approx(wavenumber([1.0, 2.0], 20))


def test_the_sea_does_not_change_with_the_users_arrays():
    parts = random_sea(4)
    sea = ThirdOrderSea(**parts, water_depth=2.0)
    before = fields(sea)
    for array in parts.values():
        array *= 2
    assert np.array_equal(fields(sea), before)
    with pytest.raises(ValueError, match="read-only"):
        sea.amplitude[0] = 1


def test_from_a_spectrum():
    spectrum = Jonswap(hs=3, tp=9, direction_deg=90)
    bins, sea = spectrum.discretize(), ThirdOrderSea.from_spectrum(spectrum, water_depth=50, seed=1)
    assert np.array_equal([sea.omega, sea.amplitude], [bins.omega, bins.amplitude])
    assert sea.direction == pytest.approx(math.pi / 2)
    assert np.array_equal(sea.phase, ThirdOrderSea.from_spectrum(spectrum, seed=1).phase)
    assert not np.array_equal(sea.phase, ThirdOrderSea.from_spectrum(spectrum, seed=2).phase)
    assert ThirdOrderSea.from_spectrum(RegularWave(period=8, height=2)).amplitude.tolist() == [1]


def codes(build):
    with pytest.warns(TertiaryWarning) as caught:
        sea = build()
    assert [str(warning.message) for warning in caught] == [notice.message for notice in sea.notices]
    assert {warning.filename for warning in caught} == {__file__}
    return [notice.code for notice in sea.notices]


@pytest.mark.parametrize(
    ("code", "build"),
    [
        ("shallow_water", lambda: ThirdOrderSea(0.5, 0.3, 0, 4.0)),
        ("breaking", lambda: ThirdOrderSea.from_wavenumbers(1.0, 0.5, 0, math.inf)),
        ("near_resonance", lambda: ThirdOrderSea.from_spectrum(Jonswap(3, 9), method="perturbation")),
        ("near_resonance", lambda: ThirdOrderSea([1, 1.01], 0.5, 0, math.inf, method="pole_removal")),
        ("series_not_settled", lambda: ThirdOrderSea.from_spectrum(Jonswap(3, 9, components=60), water_depth=15)),
        ("energy_left_out", lambda: ThirdOrderSea.from_spectrum(Jonswap(3, 9, band_hz=(0.1, 0.13)))),
    ],
)
def test_notices(code, build):
    assert codes(build) == [code]


def test_near_resonance_is_found_in_gao_sun_and_liangs_second_case():
    def sea(ky, method="perturbation"):
        k = np.array([1.48667 + 0.85833j, 1.74536 - 0.63526j, 2.02010 + 1j * ky])
        return ThirdOrderSea.from_wavenumbers(abs(k), [0.025, 0.025, 0.05], np.angle(k), 1.0, method=method)

    assert sea(0).notices == sea(0.95, "hamiltonian").notices == ()
    assert codes(lambda: sea(0.95)) == codes(lambda: sea(0.95, "pole_removal")) == ["near_resonance"]


def test_exact_resonance_is_refused_at_third_order_and_both_remedies_are_finite():
    parts = ([0.5, 1.0], 0.05, [math.pi / 2 - harmonic_resonance_angle(0.5, "3b"), 0], math.inf)
    with pytest.warns(TertiaryWarning, match='"hamiltonian", or "pole_removal"'):
        sea = ThirdOrderSea.from_wavenumbers(*parts)
    with pytest.raises(InputError, match="no finite third order"):
        sea.elevation(X, Y, T)
    for method in ("pole_removal", "hamiltonian"):
        third = ThirdOrderSea.from_wavenumbers(*parts, method=method).elevation(X, Y, T) - sea.elevation(X, Y, T, 2)
        assert 0 < abs(third).max() < 10 * 0.05**3


def test_the_sizes_behind_the_warning_are_the_rms_of_each_order():
    parts = random_sea(5, count=3) | {"water_depth": 1.0}
    sea = ThirdOrderSea(**parts)
    waves = Wave.from_wavenumber(sea.wavenumber, sea.direction, 1.0, sea.g)
    phases = np.array(list(itertools.product(np.arange(7) * 2 * math.pi / 7, repeat=3))).T
    x, y, t = np.linalg.solve(np.column_stack([waves.kx, waves.ky, -sea.omega]), phases)
    orders = np.diff([sea.elevation(x, y, t, order) for order in (1, 2, 3)], axis=0)
    assert bound_wave_sizes(waves, sea.amplitude, sea.method) == pytest.approx(orders.std(axis=1), rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"omega": [1, 0]}, "omega must be positive"),
        ({"omega": []}, "flat, non-empty lists"),
        ({"omega": [[1, 2]]}, "flat, non-empty lists"),
        ({"omega": [1, 1], "direction": [0, 2 * math.pi]}, "Components 0 and 1 .* are one wave"),
        ({"omega": np.linspace(1, 2, 1_000_000)}, "more than the limit of 500"),
        ({"amplitude": [1, 2, 3]}, r"do not broadcast together: omega \(2,\), amplitude \(3,\)"),
        ({"amplitude": -1}, "amplitude must be finite and not negative"),
        ({"amplitude": 30}, "too high for their length or for the depth|cannot travel"),
        ({"phase": None}, "phase must be finite"),
        ({"water_depth": -1}, "math.inf for deep water"),
        ({"current": 1.0}, "current must be two numbers"),
        ({"current": (-3, 0)}, "cannot travel against the current"),
        ({"current": (1, 0), "zero_flux": True}, "not both"),
        ({"zero_flux": "no"}, "zero_flux must be one of"),
        ({"method": "stokes"}, "method must be one of"),
    ],
)
def test_bad_seas(changes, message):
    with pytest.raises(InputError, match=message):
        ThirdOrderSea(**{"omega": [1, 1.4], "amplitude": 0.1, "direction": 0, "water_depth": 20} | changes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda sea: sea.elevation(0, 0, 0, order=4), "order must be one of 1, 2, 3"),
        (lambda sea: sea.elevation(0, 0, math.nan), "t must be finite"),
        (lambda sea: sea.elevation(X, 0, T[:3]), "do not broadcast"),
        (lambda sea: sea.elevation(np.zeros((10**5, 1)), np.zeros(10**5), 0), "more than the limit of 10,000,000"),
        (lambda sea: sea.velocity(0, 0, -21, 0), "below the bed"),
        (lambda sea: sea.potential(0, 0, 1e4, 0), "far above the water"),
        (lambda sea: sea.from_spectrum(Jonswap(3, 9), seed=-1), "seed must be"),
    ],
)
def test_bad_requests(call, message):
    with pytest.raises(InputError, match=message):
        call(ThirdOrderSea(1.0, 0.5, 0, 20))
