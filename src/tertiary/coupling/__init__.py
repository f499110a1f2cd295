"""The grid, the march and the iteration. Arrays in, arrays out; internal."""
