"""Second-order diffraction: the quadratic transfer functions of the relative elevation, and the crest that follows.

Amplitudes are complex, with the time factor exp(−iωt). Normals point into the water. Units are SI.
"""
