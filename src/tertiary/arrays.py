"""Names for the array types in signatures."""

from typing import Any

from numpy.typing import NDArray

# The names tell the reader what an array holds. NumPy's stubs lose the dtype in most arithmetic, so it is not enforced.
Floats = NDArray[Any]
Complexes = NDArray[Any]
Integers = NDArray[Any]
Booleans = NDArray[Any]
