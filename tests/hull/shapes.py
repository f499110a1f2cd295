"""Meshes with known answers, as corners (F, 4, 3), and writers of the formats that hold them."""

import numpy as np

from tertiary.hull import read_hull


def cells(points):
    return np.stack([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def sheet(x, y, z):
    return cells(np.stack(np.broadcast_arrays(x, y, z), axis=-1).astype(float))


def flipped(corners):
    return corners[:, ::-1]


def deck(length=12, beam=6, level=0.0, counts=(6, 4)):
    """Normals up."""
    x, y = np.linspace(-length / 2, length / 2, counts[0] + 1), np.linspace(-beam / 2, beam / 2, counts[1] + 1)
    return sheet(x[:, None], y, level)


def box(length=12, beam=6, draught=2, top=0.0, counts=(6, 4, 2)):
    """Open at the top, normals out. The default displaces 144 m³ with 64 panels."""
    x, y = np.linspace(-length / 2, length / 2, counts[0] + 1), np.linspace(-beam / 2, beam / 2, counts[1] + 1)
    z = np.linspace(-draught, top, counts[2] + 1)
    ends = [sheet(x[-1], y[:, None], z), flipped(sheet(x[0], y[:, None], z))]
    sides = [sheet(x, y[-1], z[:, None]), flipped(sheet(x, y[0], z[:, None]))]
    return np.concatenate([*ends, *sides, flipped(deck(length, beam, -draught, counts))])


def revolved(profile, count=24):
    """A profile of (radius, z), from the outer waterline down and inwards, turned about the z axis."""
    radius, z = np.array(profile, dtype=float).T[:, :, None]
    angle = 2 * np.pi * (np.arange(count + 1) % count) / count
    return sheet(radius * np.cos(angle), radius * np.sin(angle), z)


def polygon_area(radius, count=24):
    return count / 2 * radius**2 * np.sin(2 * np.pi / count)


def turned(points, degrees, shift=(0, 0, 0)):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return points @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) + shift


def triangles(corners):
    return corners[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)


def positive(corners, *axes):
    """The part that a file with symmetry flags holds."""
    return corners[np.all(corners.mean(axis=1)[:, list(axes)] > 0, axis=1)]


def numbered(corners):
    nodes, faces = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    return nodes, faces.reshape(len(corners), -1)


def _line(*values):
    return " ".join(f"{value:.12g}" for value in values)


def _node_lines(nodes, first=1):
    return [_line(number, *node) for number, node in enumerate(nodes, first)]


def gdf(corners, flags=(0, 0), units="1.0 9.80665"):
    header = ["A hull", f"{units} ULEN GRAV", f"{flags[0]} {flags[1]} ISX ISY", str(len(corners))]
    return "\n".join([*header, *(_line(*point) for point in corners.reshape(-1, 3)), ""])


def nemoh(corners, flags=(0, 0)):
    nodes, faces = numbered(corners)
    return "\n".join([f"2 {flags[1]}", *_node_lines(nodes), "0 0 0 0", *(_line(*f) for f in faces + 1), "0 0 0 0", ""])


def hams(corners, flags=(0, 0)):
    nodes, faces = numbered(corners)
    return "\n".join(
        [
            "--------------Hull Mesh File---------------",
            "# Number of Panels, Nodes, X-Symmetry and Y-Symmetry",
            _line(len(faces), len(nodes), *flags),
            "# Start Definition of Node Coordinates     ! node_number   x   y   z",
            *_node_lines(nodes),
            "# End Definition of Node Coordinates",
            "# Start Definition of Node Relations",
            *(_line(number, 4, *face) for number, face in enumerate(faces + 1, 1)),
            "# End Definition of Node Relations",
            "",
        ]
    )


def hydrostar(corners, flags=(0, 0), first=1):
    nodes, faces = numbered(corners)
    lines = [f"SYMMETRY {sum(flags)}", "COORDINATES", *_node_lines(nodes, first), "ENDCOORDINATES", "PANEL TYPE 0"]
    return "\n".join([*lines, *(_line(*face) for face in faces + first), "ENDPANEL", "ENDFILE", ""])


def stl(corners):
    lines = ["solid hull"]
    for facet in triangles(corners):
        lines += ["facet normal 0 0 0", "outer loop", *(f"vertex {_line(*p)}" for p in facet), "endloop", "endfacet"]
    return "\n".join([*lines, "endsolid hull", ""])


def binary_stl(corners):
    facets = [bytes(12) + facet.astype("<f4").tobytes() + bytes(2) for facet in triangles(corners)]
    return b"solid hull".ljust(80) + len(facets).to_bytes(4, "little") + b"".join(facets)


def obj(corners):
    nodes, faces = numbered(corners)
    return "\n".join([*(f"v {_line(*node)}" for node in nodes), *(f"f {_line(*face)}" for face in faces + 1), ""])


WRITERS = {"gdf": gdf, "mar": nemoh, "pnl": hams, "hst": hydrostar, "stl": stl}


def read(folder, content, name="hull.gdf", **options):
    """The hull from corners, text or bytes. It is not subdivided unless asked."""
    content = gdf(content) if isinstance(content, np.ndarray) else content
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_hull(folder / name, **{"wavelength": 100, "subdivide": False, **options})


def codes(noticed):
    return {notice.code for notice in noticed.notices}


def assert_sound(hull):
    """What the solver relies on, whatever the hull."""
    import shapely

    for panels in (hull.panels, hull.lid):
        assert np.all(panels.areas > 0)
        blocks = panels.centers.reshape(2 ** len(hull.mirrors), -1, 3)
        for bit, mirror in enumerate(hull.mirrors):
            images = blocks[np.arange(len(blocks)) ^ (1 << bit)]
            np.testing.assert_allclose(mirror.reflect(blocks), images, atol=1e-9 * hull.length)
    assert hull.panels.vertices[:, 2].max() == 0
    assert hull.panels.centers[:, 2].max() < 0
    assert hull.volume > 0
    area = hull.waterline.shape.area
    if not hull.bottom_mounted:
        np.testing.assert_allclose(hull.panels.half_vectors.sum(axis=(0, 1)), [0, 0, -area], atol=0.02 * area)
    np.testing.assert_allclose(hull.lid.normals[:, 2], -1)
    assert shapely.covers(hull.waterline.shape, shapely.polygons(hull.lid.corners[..., :2])).all()
    assert 0.5 * area < hull.lid.areas.sum() < area
