"""Waves in open water and at a wall: dispersion, the interaction function and bound waves."""

from tertiary.theory.dispersion import angular_frequency, depth_profile, group_velocity, wavenumber
from tertiary.theory.interaction import interaction_function, self_interaction_function
from tertiary.theory.irregular import ThirdOrderSea
from tertiary.theory.moments import excess_kurtosis, skewness
from tertiary.theory.resonance import (
    beat_length,
    bragg_resonance,
    harmonic_resonance_angle,
    instability_curve,
    instability_detuning,
)
from tertiary.theory.second_order import pair_elevation
from tertiary.theory.third_order import Transfer
from tertiary.theory.transfer import first_harmonic_transfer, pair_transfer, quartet_detuning, triplet_transfer
from tertiary.theory.wall import ShortCrestedWave, WallRunup, deep_water_wavelength, wall_runup

__all__ = [
    "ShortCrestedWave",
    "ThirdOrderSea",
    "Transfer",
    "WallRunup",
    "angular_frequency",
    "beat_length",
    "bragg_resonance",
    "deep_water_wavelength",
    "depth_profile",
    "excess_kurtosis",
    "first_harmonic_transfer",
    "group_velocity",
    "harmonic_resonance_angle",
    "instability_curve",
    "instability_detuning",
    "interaction_function",
    "pair_elevation",
    "pair_transfer",
    "quartet_detuning",
    "self_interaction_function",
    "skewness",
    "triplet_transfer",
    "wall_runup",
    "wavenumber",
]
