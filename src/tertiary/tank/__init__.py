"""A third-order wave tank in the time domain. It shares no interaction function, envelope or panel with the model."""

from tertiary.tank.simulation import simulate

__all__ = ["simulate"]
