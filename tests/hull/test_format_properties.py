"""Any hull, written in any allowed way, reads back the same. Any damage gives a result or an InputError."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hull.shapes import WRITERS, binary_stl, box, numbered, positive, triangles

from tertiary.errors import InputError
from tertiary.hull import read_hull
from tertiary.hull.formats import read_mesh_file

EXPORTED = sorted((Path(__file__).parent / "exported").glob("[bgmv]*"))


class Style:
    """One of the ways in which programs and people write a file."""

    def __init__(self, rng, loose):
        """A `loose` format also takes what spreadsheets and Fortran write."""
        self.rng = rng
        self.separator = self.pick(" ", "\t", "    ", *(",", ", ", ";") * loose)
        self.number = self.pick("{:.9f}", "{:.10e}", "{:+.10E}", "{:.11g}")
        self.exponent = self.pick("E", *"D" * loose)
        self.point = self.pick(".", *"," * (loose and "," not in self.separator))

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def line(self, *values):
        def word(value):
            if isinstance(value, float):
                return self.number.format(value).replace("E", self.exponent).replace(".", self.point)
            return str(value)

        return self.separator.join(map(word, values))

    def indexed(self, panels, labels=None):
        """The nodes by label in any order, and the faces with three or four labels."""
        nodes, faces = numbered(panels)
        labels = self.rng.permutation(len(nodes)) + 1 if labels is None else labels[: len(nodes)]
        faces = [list(dict.fromkeys(face)) for face in labels[faces].tolist()]
        return dict(sorted(zip(labels.tolist(), nodes.tolist(), strict=True))), faces

    def sparse_labels(self):
        return self.rng.permutation(5000) + 1

    def saved(self, lines):
        ending = self.pick("\n", "\r\n", "\r", " \n", "\n\n")
        text = ending.join(lines) + self.pick(ending, "")
        return text.encode(self.pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))


def gdf(style, panels, flags):
    labelled = style.pick(True, False)
    return [
        style.pick("Péniche", "Rhino->WAMIT file export (mesh)", "100 m barge", "2 0", ""),
        style.line(1.0, 9.80665) + "  ULEN GRAV" * labelled,
        style.line(*flags) + "  ISX ISY" * labelled,
        str(len(panels)) + "  NPAN" * labelled,
        *(style.line(*row) for row in panels.reshape(-1, style.pick(3, 6, 12)).tolist()),
    ]


def nemoh(style, panels, flags):
    nodes, faces = style.indexed(panels)
    lines = [style.line(2, flags[1]), *(style.line(label, *node) for label, node in nodes.items())]
    lines.append(style.line(0, *[style.pick(0, 0.0)] * 3))
    return [*lines, *(style.line(*[*face, style.pick(face[0], face[2])][:4]) for face in faces), style.line(0, 0, 0, 0)]


def hams(style, panels, flags):
    nodes, faces = style.indexed(panels, style.sparse_labels())
    return [
        "# Number of Panels, Nodes, X-Symmetry and Y-Symmetry",
        style.line(len(faces), len(nodes), *flags),
        style.pick("", "# Start Definition of Node Coordinates     ! node_number   x   y   z"),
        *(style.line(label, *node) for label, node in nodes.items()),
        style.pick("", "# Start Definition of Node Relations   ! panel_number  number_of_vertices"),
        *(style.line(number, len(face), *face) for number, face in enumerate(faces, 1)),
        style.pick("", "--------------End Hull Mesh File---------------"),
    ]


def hydrostar(style, panels, flags):
    level, kind = style.pick(0.0, 2.5, -4.0), style.pick(0, 1)
    nodes, faces = style.indexed(panels + np.array([0, 0, level]), style.sparse_labels() - 1)
    symmetry = style.pick("SYMMETRY", "SYMMETRY 1", "SYMMETRY_BODY 1")
    settings = [f"{symmetry} {sum(flags)}", f"ZFSURFACE {level}", f"NUMPANEL 1 1 {len(faces)}", "NBBODY 1", "RHO 1025"]
    lines = [
        *style.rng.permutation([*settings, "PROJECT box", "# a remark"]),
        "COORDINATES",
        *(style.line(label, *node) for label, node in nodes.items()),
        "ENDCOORDINATES",
        f"PANEL TYPE {kind}",
        *(style.line(*[number] * kind, *face) for number, face in enumerate(faces, 1)),
        "ENDPANEL",
        style.pick("ENDFILE", ""),
    ]
    return map(style.pick(str, str.lower), lines)


def stl(style, panels, _):
    lines = []
    for part in np.array_split(panels, style.pick(1, 2)):
        name = style.pick("", "hull", "vertex 1", "Péniche")
        lines.append(f"solid {name}")
        for facet in part[:, :3].tolist():
            vertices = [f"    vertex {style.line(*point)}" for point in facet]
            lines += ["facet normal 0 0 0", "  outer loop", *vertices, "  endloop", "endfacet"]
        lines.append(f"endsolid {name}")
    return map(style.pick(str, str.upper), lines)


def obj(style, panels, _):
    nodes, faces = style.indexed(panels)
    corner, shift = style.pick("{}", "{}/1", "{}//1", "{}/1/1"), style.pick(0, -len(nodes) - 1)
    colour, joint = style.pick([], [1.0], [0.5, 0.5, 0.5]), style.pick(" ", " \\\n")
    lines = ["mtllib a.mtl", "o hull", *(style.line("v", *node, *colour) for node in nodes.values()), "vn 0 0 1"]
    lines += ["vt 0 0", "g side", "usemtl steel", "s off", "l 1 2"]
    return lines + ["f " + joint.join(corner.format(label + shift) for label in face) for face in faces]


def off(style, panels, _):
    nodes, faces = style.indexed(panels)
    lines = ["OFF", "# a remark", style.line(len(nodes), len(faces), 0), *(style.line(*n) for n in nodes.values())]
    return lines + [style.line(len(face), *np.subtract(face, 1), *style.pick([], [255, 0, 0])) for face in faces]


def ply(style, panels, _):
    nodes, faces = style.indexed(panels)
    order = style.rng.permutation(3)
    lines = ["ply", "format ascii 1.0", "comment Péniche", f"element vertex {len(nodes)}", "property uchar red"]
    lines += [*(f"property double {'xyz'[axis]}" for axis in order), f"element face {len(faces)}"]
    lines += [f"property list uchar int {style.pick('vertex_indices', 'vertex_index')}", "end_header"]
    lines += [style.line(255, *(node[axis] for axis in order)) for node in nodes.values()]
    return lines + [style.line(len(face), *np.subtract(face, 1)) for face in faces]


def gmsh(style, panels, _):
    nodes, faces = style.indexed(panels, style.sparse_labels())
    tags = style.pick([0], [2, 1, 7], [4, 1, 7, 1, 3])
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Comments", "Péniche", "$EndComments", "$Nodes"]
    lines += [str(len(nodes)), *(style.line(label, *node) for label, node in nodes.items()), "$EndNodes"]
    elements = [style.line(number, len(face) - 1, *tags, *face) for number, face in enumerate(faces, 1)]
    return [*lines, "$Elements", str(len(faces)), *elements, "$EndElements"]


def vtk(style, panels, _):
    nodes, faces = style.indexed(panels)
    polydata = style.pick(True, False)
    lines = ["# vtk DataFile Version 3.0", style.pick("", "POINTS 3 float"), "ASCII"]
    lines += ["DATASET POLYDATA" if polydata else "DATASET UNSTRUCTURED_GRID", f"POINTS {len(nodes)} double"]
    lines += [style.line(*node) for node in nodes.values()]
    lines.append(f"{'POLYGONS' if polydata else 'CELLS'} {len(faces)} {sum(len(face) + 1 for face in faces)}")
    lines += [style.line(len(face), *np.subtract(face, 1)) for face in faces]
    return lines + [f"CELL_TYPES {len(faces)}", style.line(*(4 * len(face) - 7 for face in faces))] * (not polydata)


def nastran(style, panels, _):
    nodes, faces = style.indexed(panels, style.sparse_labels())
    cards = []
    for label, node in nodes.items():
        x, y, z = (f"{value:.8E}".replace("E", style.pick("E", "D", "")) for value in node)
        cards.append(style.pick(f"GRID,{label},,{x},{y},{z}", f"GRID*   {label:<32}{x:>16}{y:>16}\n*       {z}"))
    for number, face in enumerate(faces, 1):
        fields = ["CTRIA3" if len(face) == 3 else "CQUAD4", *map(str, (number, 1, *face))]
        cards.append(style.pick(",".join(fields), "\t".join(fields), "".join(field.ljust(8) for field in fields)))
    start = style.pick([], ["SOL 101", "CEND", "BEGIN BULK"])
    return map(style.pick(str, str.lower), [*start, "$ a remark", *style.rng.permutation(cards), "ENDDATA"])


def abaqus(style, panels, _):
    nodes, faces = style.indexed(panels, style.sparse_labels())
    style.separator = style.pick(",", ", ")
    lines = ["*Heading", "** a remark", "*Node", *(style.line(label, *node) for label, node in nodes.items())]
    for number, face in enumerate(faces, 1):
        lines += [f"*Element, type={style.pick('S', 'M3D', 'R3D')}{len(face)}", style.line(number, *face)]
    return map(style.pick(str, str.upper), lines)


# Each writer, and the symmetry flags that its format can hold.
ANY_FLAGS = [(0, 0), (0, 1), (1, 1), (1, 0)]
FLAGS = {gdf: ANY_FLAGS, hams: ANY_FLAGS, hydrostar: ANY_FLAGS[:3], nemoh: ANY_FLAGS[:2]}
STYLED = [*FLAGS, stl, obj, off, ply, gmsh, vtk, nastran, abaqus]


def written(writer, seed):
    """A file's content, and the panels of the whole hull in it."""
    rng = np.random.default_rng(seed)
    style = Style(rng, loose=writer in FLAGS)
    flags = style.pick(*FLAGS.get(writer, ANY_FLAGS[:1]))
    part = positive(box(*rng.uniform(1, 90, 3).round(3), counts=(2, 2, 1)), *np.flatnonzero(flags))
    split = rng.random(len(part)) < (1 if writer is stl else 0.3)
    whole = part = rng.permutation(np.concatenate([part[~split], triangles(part[split])[:, [0, 1, 2, 2]]]))
    for axis in np.flatnonzero(flags):
        whole = np.concatenate([whole, whole[:, ::-1] * np.where(np.arange(3) == axis, -1, 1)])
    lines = "\n".join(writer(style, part, flags))
    # A line that goes on in the next must stay next to it.
    return (lines.encode() if "\\\n" in lines else style.saved(lines.split("\n"))), whole


def outline(corners):
    """Each panel's bounds and area vector, in an order that does not depend on the file's."""
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    table = np.hstack([corners.min(axis=1), corners.max(axis=1), areas])
    return table[np.lexsort(table.round(5).T)]


@pytest.mark.parametrize("writer", STYLED)
def test_a_hull_written_in_any_way_reads_back(tmp_path, writer):
    path = tmp_path / "hull.txt"
    for seed in range(20):
        content, whole = written(writer, seed)
        path.write_bytes(content)
        np.testing.assert_allclose(outline(read_mesh_file(path, None).corners), outline(whole), atol=1e-4)


def damaged(content, rng):
    """Cut, with a byte changed, with a run lost or repeated, or with a number replaced."""
    at, run = rng.integers(len(content)), rng.integers(1, 60)
    yield content[:at]
    yield content[:at] + rng.bytes(1) + content[at + 1 :]
    yield content[:at] + content[at + run :]
    yield content[: at + run] + content[at:]
    if number := re.compile(rb"[-\d.]+").search(content, at):
        absurd = rng.choice(["-1", "0", "1.5", "9" * 9, "9" * 19, "9" * 400, "1e308", "nan", ""])
        yield content[: number.start()] + absurd.encode() + content[number.end() :]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("source", [*STYLED, binary_stl, *EXPORTED], ids=lambda s: getattr(s, "name", None))
def test_damage_gives_a_result_or_an_input_error(tmp_path, source):
    rng = np.random.default_rng(0)
    path = tmp_path / (source.name if source in EXPORTED else "hull.stl" if source is binary_stl else "hull.txt")
    for seed in range(12 if source in (*FLAGS, stl, binary_stl) else 3):
        if source in EXPORTED:
            content = source.read_bytes()
        else:
            content = binary_stl(box()) if source is binary_stl else written(source, seed)[0]
        for variant in damaged(content, rng):
            path.write_bytes(variant)
            with suppress(InputError):
                corners = read_mesh_file(path, None).corners
                assert corners.shape[1:] == (4, 3) and np.isfinite(corners).all()


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_file_cut_near_its_end_never_gives_another_hull(tmp_path, suffix):
    text, path = WRITERS[suffix](box(counts=(1, 1, 1))), tmp_path / f"hull.{suffix}"
    for end in range(len(text) - 45, len(text)):
        path.write_text(text[:end])
        with suppress(InputError):
            assert read_hull(path, wavelength=100, subdivide=False).volume == pytest.approx(144)
