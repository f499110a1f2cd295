"""Second-order diffraction: the quadratic transfer functions of the relative elevation, and the crest that follows.

The steps, each in a module of its own:

    lumped_sea       the sea as a few frequencies and directions
    model            the hull's panels, the triangles on the water round it, the points and the free motions
    first_order      the linear flows of each frequency, on all of those
    assisting        for each sum frequency, what a unit of forcing anywhere does at each point
    shared_solves    those two for a whole sea, kept in the cache: they depend on neither height nor damping
    products         the forcing of two linear flows. The equations are there, so read it first
    transfer         the forcing of each pair of frequencies, integrated against the assisting fields
    fractile         the crest that goes with a level of the first harmonic

In the shapes of arrays, N counts frequencies, D directions, P points and J free motions. A block is the part of a mesh
whose mirror images make the whole. Amplitudes are complex, with the time factor exp(−iωt). Normals point into the
water. Units are SI.
"""
