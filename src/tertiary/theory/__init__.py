"""Waves in open water: dispersion, the interaction function and bound waves."""

from tertiary.theory.dispersion import angular_frequency, depth_profile, group_velocity, wavenumber
from tertiary.theory.interaction import interaction_function, self_interaction_function
from tertiary.theory.second_order import pair_elevation

__all__ = [
    "angular_frequency",
    "depth_profile",
    "group_velocity",
    "interaction_function",
    "pair_elevation",
    "self_interaction_function",
    "wavenumber",
]
