"""Every entry of the tables of Madsen & Fuhrman, to one unit of its last digit.

2006: Third-order theory for bichromatic bi-directional water waves. 2012: Third-order theory for multi-directional
irregular waves. Both take the phase as ωt − k·x, and F as the factor of cosh K(z + h).
"""

import math

import numpy as np
import pytest
from theory.printed_tables import as_printed, read_table, transfer_of, waves_of

from tertiary.theory import (
    ThirdOrderSea,
    angular_frequency,
    beat_length,
    first_harmonic_transfer,
    group_velocity,
    interaction_function,
    self_interaction_function,
)

# 2006, table 1. "n2m-" is θn − 2θm.
BICHROMATIC = read_table("""
    symbol         value
    omega_1n      0.9127
    omega_1m      0.6049
    G_nm-        -1.4060
    G_nm+         3.1320
    G_2n          2.5773
    G_2m          4.6356
    G_n2m-       -2.0753
    G_n2m+       17.6333
    G_m2n-       -4.8946
    G_m2n+       12.8636
    G_3n          3.5572
    G_3m          9.3713
    F_n          -6.5784
    F_m         -13.2958
    F_nm-        32.3669
    F_nm+        -6.4505
    F_2n         -2.4552
    F_2m        -19.0648
    F_n2m-       -65.718
    F_n2m+       -8.0446
    F_m2n-      -14.8841
    F_m2n+       -1.9582
    F_3n         -0.1182
    F_3m         -10.705
    F_13n         0.1584
    F_13m         0.4267
    kappa_n      0.10737
    kappa_m      0.06514
    kappa_nm-    0.05125
    kappa_nm+    0.17004
    kappa_n2m-   0.04703
    kappa_n2m+   0.23407
    kappa_m2n-   0.15513
    kappa_m2n+   0.27684
""")

# 2012, table 1: beat lengths over the depth.
BEAT_LENGTHS = read_table("""
    phi_deg  simulated  option1  option2  option3
    60               .       38       42       36
    65              78       82      103       72
    66               .      105      141       89
    67               .      142      217      114
    68             147      215      449      156
    69             200      425    15722      243
    70             352     6780      443      523
    71             725      511      230     5317
    72             400      252      157      457
    75               .      107       86      132
""")

# 2012, table 2.
TRANSFER = read_table("""
    term          G         F        mu
    n+m     1.21227   0.06725   -3.2100
    n-m     0.23110  -0.15114   -0.2644
    n+p     1.84576  -0.00177   -4.2063
    n-p    -0.02151  -1.06833   -1.4616
    m+p     2.08857  -0.01257   -4.5563
    m-p    -0.05519  -1.39583   -1.6396
    2n       2.2099  -0.05665   -4.8517
    2m       2.2496  -0.03275   -4.8383
    2p       2.3213  -0.01744   -4.8699
    n+m+p    5.7970   0.01363  -14.6932
    n-m+p  -19.4274    8.3119   43.6845
    n+m-p   11.0085   -17.635  -31.1801
    n-m-p  -20.1654   -5.2989  -42.1139
    n+2m     4.4984   0.02081  -12.3356
    n-2m   -10.0604   -2.3172  -22.1368
    2n+m     4.3213   0.02734  -12.0861
    2n-m    -6.2325    2.1495   15.4132
    n+2p     8.2574  0.008435  -19.0664
    n-2p   -46.2707  -12.2461  -93.2046
    2n+p     7.7497   0.01389  -18.3511
    2n-p   -14.9513    10.212    37.873
    m+2p     9.7798  0.005915  -21.6745
    m-2p   -84.3545  -32.1242  -177.486
    2m+p     9.4711  0.007542  -21.2328
    2m-p    -45.472   30.1335   108.768
    3n       3.2570  0.004151   -7.3561
    3m       3.4665  0.002496   -7.6360
    3p       3.7803  0.001326   -8.0819
""")

# 2012, table 3.
FIRST_HARMONIC = read_table("""
    pair  Upsilon      Xi   Omega
    nn     0.6312  0.5333  0.5796
    mm     0.5361  0.7036  0.5571
    pp     0.4529  0.8938  0.5395
    nm     0.2540  1.3647  0.5486
    mn     0.1406  1.5546  0.6422
    np     0.8033  1.5626  0.7386
    pn     0.4317  2.0059  1.0228
    mp     0.8573  1.7494  0.9000
    pm     0.6402  1.9925  1.0646
""")


class Example:
    """One of the papers' seas, with its coefficients in their normalisation."""

    def __init__(self, sea):
        self.sea, self.depth = sea, sea.water_depth
        vectors = sea.wavenumber[:, None] * np.column_stack([np.cos(sea.direction), np.sin(sea.direction)])
        self.vectors = dict(zip("nmp", vectors, strict=False))
        self.amplitude = dict(zip("nmp", sea.amplitude, strict=False))

    def kappa(self, term):
        return np.hypot(*sum(sign * self.vectors[name] for sign, name in waves_of(term)))

    def linear_omega(self, name):
        return angular_frequency(self.kappa(name), self.depth)

    def cosh(self, term):
        return math.cosh(self.kappa(term) * self.depth)

    def bound(self, term):
        scale = 2 * self.depth if len(waves_of(term)) == 2 else (2 if term[0] == "3" else 6) * self.depth**2
        elevation, potential, surface_potential = scale * np.array(transfer_of(term, self.vectors, self.depth))
        return {"G": elevation, "F": -potential / self.cosh(term), "mu": -surface_potential}

    def first_harmonic(self, name, other):
        transfer = first_harmonic_transfer(self.vectors[name], self.vectors[other], self.depth)
        share = 0.5 if name == other else 1.0
        return {
            "Upsilon": -share * transfer.potential / self.cosh(name),
            "Xi": share * (transfer.potential - transfer.surface_potential),
        }


@pytest.fixture(scope="module")
def trichromatic():
    """2012, section 3.5."""
    return Example(ThirdOrderSea([4.0, 4.2, 4.4], [0.025, 0.025, 0.05], np.radians([30, -20, 0]), 1.0, zero_flux=True))


@pytest.fixture(scope="module")
def bichromatic():
    """2006, section 3.6."""
    return Example(ThirdOrderSea(2 * np.pi * np.array([0.15, 0.10]), [1.3, 1.0], np.radians([10, -10]), 10.0))


def test_wavenumbers_and_return_current_of_2012(trichromatic):
    assert list(trichromatic.sea.wavenumber) == [as_printed(kh) for kh in ("1.71666", "1.85737", "2.02010")]
    assert trichromatic.sea.current == pytest.approx([-0.0080948, -0.0001948], abs=1e-7)


@pytest.mark.parametrize("term", TRANSFER)
def test_transfer_functions_of_2012(trichromatic, term):
    assert trichromatic.bound(term) == {name: as_printed(entry) for name, entry in TRANSFER[term].items()}


@pytest.mark.parametrize("pair", FIRST_HARMONIC)
def test_first_harmonic_and_dispersion_of_2012(trichromatic, pair):
    omega1, omega2 = map(trichromatic.linear_omega, pair)
    k1, k2 = map(trichromatic.kappa, pair)
    direction1, direction2 = (trichromatic.sea.direction["nmp".index(name)] for name in pair)
    if pair[0] == pair[1]:
        f = self_interaction_function(omega1, "discrete", 1.0)
    else:
        f = interaction_function(omega1, omega2, direction2 - direction1, 1.0)
    computed = trichromatic.first_harmonic(*pair) | {"Omega": -f * group_velocity(omega1, 1.0) * k1**2 / (omega1 * k2)}
    assert computed == {name: as_printed(entry) for name, entry in FIRST_HARMONIC[pair].items()}


@pytest.mark.parametrize("symbol", BICHROMATIC)
def test_coefficients_of_2006(bichromatic, symbol):
    name, index = symbol.split("_")
    term = index[0] + index[-1] + index[1:-1] if index[-1] in "+-" else index
    if name == "omega":
        computed = bichromatic.linear_omega(index[-1])
    elif name == "kappa":
        computed = bichromatic.kappa(term)
    elif index in ("n", "m"):
        computed = -9.81 / (bichromatic.linear_omega(index) * bichromatic.cosh(index))
    elif index.startswith("13"):
        computed = sum(
            amplitude**2 * bichromatic.first_harmonic(index[-1], other)["Upsilon"]
            for other, amplitude in bichromatic.amplitude.items()
        )
    else:
        computed = bichromatic.bound(term)[name]
    assert computed == as_printed(BICHROMATIC[symbol]["value"])


def paper_beat_lengths(degrees, dispersion):
    return beat_length(3.61777, 4.34905, np.radians(degrees), 0.015, 0.030, water_depth=1.0, dispersion=dispersion)


@pytest.mark.parametrize(("column", "dispersion"), [("option1", "linear"), ("option2", "primary"), ("option3", "full")])
def test_beat_lengths_of_2012(column, dispersion):
    computed = paper_beat_lengths([float(angle) for angle in BEAT_LENGTHS], dispersion)
    assert list(computed) == [as_printed(row[column]) for row in BEAT_LENGTHS.values()]


def test_full_dispersion_comes_nearest_to_the_simulated_beat_lengths():
    """That column is from a Boussinesq model, so the theory can only bear out the paper's ranking of the options."""
    simulated = {float(angle): float(row["simulated"]) for angle, row in BEAT_LENGTHS.items() if "simulated" in row}
    errors = {
        dispersion: np.abs(1 / paper_beat_lengths(list(simulated), dispersion) - 1 / np.array(list(simulated.values())))
        for dispersion in ("linear", "primary", "full")
    }
    assert errors["full"].mean() < errors["linear"].mean() < errors["primary"].mean()
