"""Hankel functions of the first kind for real arguments, several times quicker than SciPy's general ones."""

from scipy import special

from tertiary.arrays import Complexes, Floats


def hankel0(x: Floats) -> Complexes:
    return special.j0(x) + 1j * special.y0(x)


def hankel1(x: Floats) -> Complexes:
    return special.j1(x) + 1j * special.y1(x)
