"""What a file says of where its points are is honoured, or refused by name."""

import io
from functools import partial

import numpy as np
import pytest
from hull import shapes
from hull.shapes import binary_stl, box, codes, gdf, nemoh, numbered, obj, positive

from tertiary.errors import InputError

BOX = box(40, 12, 3, counts=(2, 2, 1))
NODES, FACES = numbered(BOX)
BOUNDS = [[-20, -6, -3], [20, 6, 0]]
read = partial(shapes.read, wavelength=1000)


def assert_box(hull, bounds=BOUNDS, volume=1440):
    corners = hull.panels.corners
    np.testing.assert_allclose([corners.min(axis=(0, 1)), corners.max(axis=(0, 1))], bounds, atol=1e-5)
    assert hull.volume == pytest.approx(volume)


def rows(table, start="", separator=" "):
    return "".join(f"{start}{separator.join(map(str, [number, *row]))}\n" for number, row in enumerate(table, 1))


def hydrostar(settings, corners=BOX):
    nodes, faces = numbered(corners)
    return f"{settings}\nCOORDINATES\n{rows(nodes)}ENDCOORDINATES\nPANEL TYPE 1\n{rows(faces + 1)}ENDPANEL\nENDFILE\n"


def test_hydrostar_symmetry_starts_with_the_body(tmp_path):
    beside = read(tmp_path, hydrostar("SYMMETRY 1 0", BOX + np.array([0, 15, 0])))
    assert_box(beside, [[-20, 9, -3], [20, 21, 0]])
    assert_box(read(tmp_path, hydrostar("SYMMETRY 1 2", positive(BOX, 0, 1))))


def test_hydrostar_free_surface_is_moved_to_zero(tmp_path):
    hull = read(tmp_path, hydrostar("ZFSURFACE 2.0", BOX + np.array([0, 0, 2])))
    assert_box(hull)
    assert codes(hull) == {"free_surface_level"}


def test_each_hydrostar_body_has_its_own_symmetry(tmp_path):
    half = positive(BOX, 1)
    settings = "NBBODY 2\nSYMMETRY 1 1\nSYMMETRY 2 0\nNUMPANEL 1 1 6\nNUMPANEL 2 7 18"
    hull = read(tmp_path, hydrostar(settings, np.concatenate([half, BOX + np.array([0, 30, 0])])))
    assert_box(hull, [[-20, -6, -3], [20, 36, 0]], 2880)
    assert codes(hull) == {"several_bodies"}


@pytest.mark.parametrize("settings", ["NUMPANEL 1 1 12", "NUMTANK 1 13 24"])
def test_hydrostar_panels_of_no_body_are_left_out(tmp_path, settings):
    hull = read(tmp_path, hydrostar(settings, np.concatenate([BOX, BOX + np.array([0, 30, 0])])))
    assert_box(hull)
    assert codes(hull) == {"panels_left_out"}


def nastran(cards="", nodes=NODES, system=""):
    grids = rows([[system, *node] for node in nodes.round(9)], "GRID,", ",")
    return f"BEGIN BULK\n{cards}\n{grids}{rows([[1, *face] for face in FACES + 1], 'CQUAD4,', ',')}ENDDATA\n"


X, Y, Z = NODES.T
RADIUS, AZIMUTH = np.hypot(X, Y), np.degrees(np.arctan2(Y, X))
ELEVATION = np.degrees(np.arctan2(Z, RADIUS))
# In axes at (1, 2, 3) whose x, y and z lie along the global y, z and x.
LOCAL = np.c_[Y - 2, Z - 3, X - 1]
TURNED = "CORD2R,7,,1.,2.,3.,2.,2.,3.\n,1.,3.,3."
UPRIGHT = ",7,,0.,0.,0.,0.,0.,1.\n,1.,0.,0."
LOWERED = "CORD2R         7       0      0.      0.     -1.      0.      0.      0.\n              1.      0.     -1."
NASTRAN = {
    "lowered": (LOWERED, np.c_[X, Y, Z + 1], 7),
    "turned": (TURNED, LOCAL, 7),
    "by default": (f"{TURNED}\nGRDSET,,7", LOCAL, ""),
    "against the default": (f"{TURNED}\nGRDSET,,7", NODES, 0),
    "chained": (f"CORD2R,8,7,5.,0.,0.,5.,0.,1.\n,6.,0.,0.\n{TURNED}", LOCAL - [5, 0, 0], 8),
    "through grids": ("CORD1R,7,91,92,93\nGRID,91,,1.,2.,3.\nGRID,92,,2.,2.,3.\nGRID,93,,1.,3.,3.", LOCAL, 7),
    "cylindrical": (f"CORD2C{UPRIGHT}", np.c_[RADIUS, AZIMUTH, Z], 7),
    "spherical": (f"CORD2S{UPRIGHT}", np.c_[np.hypot(RADIUS, Z), 90 - ELEVATION, AZIMUTH], 7),
    "included": ("INCLUDE 'axes.bdf'", LOCAL, 7),
}


@pytest.mark.parametrize("way", NASTRAN)
def test_nastran_systems(tmp_path, way):
    (tmp_path / "axes.bdf").write_text(TURNED)
    assert_box(read(tmp_path, nastran(*NASTRAN[way]), "hull.nas"))


def abaqus(before="", nodes=NODES, options="", after=""):
    elements = f"*Element, type=S4R\n{rows(FACES + 1, separator=', ')}"
    return f"*Heading\n{before}\n*Node{options}\n{rows(nodes, separator=', ')}{elements}{after}"


def assembled(nodes, *placements):
    instances = "".join(f"*Instance, name=I, part=Hull\n{lines}\n*End Instance\n" for lines in placements)
    return abaqus("*Part, name=Hull", nodes, after=f"*End Part\n*Assembly\n{instances}*End Assembly\n")


ABAQUS = {
    "moved": abaqus("*System\n1, 2, 3", NODES - [1, 2, 3]),
    "turned": abaqus("*System\n1, 2, 3, 1, 3, 3\n1, 2, 4", LOCAL),
    "cylindrical": abaqus("", np.c_[RADIUS, AZIMUTH, Z], ", system=C"),
    "spherical": abaqus("", np.c_[np.hypot(RADIUS, Z), AZIMUTH, ELEVATION], ", system=S"),
    "abbreviated": abaqus("*Syst\n0, 0, 1\n*Parameter\na = 1", np.c_[RADIUS, AZIMUTH, Z - 1], ", sys=C"),
    # Moved by 5 along x, and then turned from y towards z.
    "instance": assembled(np.c_[X - 5, Z, -Y], "5, 0, 0\n0, 0, 0, 1, 0, 0, 90"),
}


@pytest.mark.parametrize("way", ABAQUS)
def test_abaqus_systems(tmp_path, way):
    assert_box(read(tmp_path, ABAQUS[way], "hull.inp"))


def test_abaqus_instances_repeat_a_part(tmp_path):
    assert_box(read(tmp_path, assembled(NODES, "", "0, 30, 0"), "hull.inp"), [[-20, -6, -3], [20, 36, 0]], 2880)


def test_offset_shells_get_a_notice(tmp_path):
    assert codes(read(tmp_path, nastran().replace("\nENDDATA", ",,0.02\nENDDATA"))) == {"shell_offset"}
    assert codes(read(tmp_path, abaqus(after="*Shell Section, offset=SPOS\n0.02\n"))) == {"shell_offset"}


def test_the_water_level_of_a_load_case_gets_a_notice(tmp_path):
    for deck in (nastran("MFLUID,1,,{},1025.,1,,N,N"), abaqus(after="*Aqua\n-50., {}, 9.81, 1025.\n")):
        assert not read(tmp_path, deck.format("0.")).notices
        assert_box(hull := read(tmp_path, deck.format("-1.5")))
        assert [(notice.code, "z = -1.5" in notice.message) for notice in hull.notices] == [
            ("free_surface_level", True)
        ]


def test_a_mesh_after_the_end_gets_a_notice(tmp_path):
    for text in (hydrostar(""), nastran()):
        assert not read(tmp_path, text + "Checked in May.\n").notices
        assert_box(hull := read(tmp_path, text * 2))
        assert codes(hull) == {"panels_left_out"}


def test_hydrostar_coordinates_may_have_a_type(tmp_path):
    assert_box(read(tmp_path, hydrostar("").replace("\nCOORDINATES", "\nCOORDINATES TYPE 1"), "hull.dat"))
    with pytest.raises(InputError, match="COORDINATES CYLINDRICAL"):
        read(tmp_path, hydrostar("").replace("\nCOORDINATES", "\nCOORDINATES CYLINDRICAL"), "hull.hst")


def test_mid_side_nodes_shape_the_hull(tmp_path):
    """The bottom is one element whose middle hangs 1 m down. Its volume depends on how the quarters are split."""
    nodes, faces = numbered(box(40, 12, 3, counts=(1, 1, 1)))
    corners = nodes[faces]
    middles = corners.mean(axis=1, keepdims=True)
    middles[-1, 0, 2] -= 1
    points = np.concatenate([corners, (corners + np.roll(corners, -1, axis=1)) / 2, middles], axis=1).reshape(-1, 3)
    elements = rows(np.arange(1, 46).reshape(5, 9), separator=",")
    hull = read(tmp_path, f"*Node\n{rows(points, separator=',')}*Element, type=S9R5\n{elements}")
    assert hull.draught == pytest.approx(4)
    assert 1440 + 480 / 6 <= round(hull.volume, 6) <= 1440 + 480 / 3


def med(**attributes):
    import h5py

    with h5py.File(content := io.BytesIO(), "w") as file:
        mesh = file.create_group("ENS_MAA/hull")
        mesh.attrs.update(attributes)
        mesh["step/NOE/COO"], mesh["step/MAI/QU4/NOD"] = NODES.ravel("F"), FACES.ravel("F") + 1
    return content.getvalue()


TECPLOT_ZONE = "ZONE N=17, E=12, F=FEPOINT, ET=QUADRILATERAL\n" + "".join(
    " ".join(map(str, row)) + "\n" for row in [*NODES, *(FACES + 1)]
)
REFUSED = {
    "symmetry flag of -1": gdf(BOX, (0, -1)),
    "dipoles": gdf(BOX) + "1\n" + "0 0 0\n" * 4,
    "a second mesh": nemoh(BOX) * 2,
    "ZFSURFACE": hydrostar("").replace("ENDPANEL", "ZFSURFACE -1\nENDPANEL"),
    "keyword TRANSLATE": hydrostar("NBBODY 1\nTRANSLATE 0 0 1"),
    "second, different symmetry": hydrostar("SYMMETRY 1 0\nSYMMETRY 1 1"),
    "NUMPANEL for panels 1 to 99": hydrostar("NUMPANEL 1 1 99"),
    "system 7, which no CORD card defines": nastran(system=7),
    "CORD2R 7 .* through itself": nastran(TURNED.replace("7,,", "7,7,"), system=7),
    "CORD3G": nastran("CORD3G,7,E313", system=7),
    "SELOC": nastran("SELOC,1,2,3,4,5,6,7"),
    "BEGIN SUPER": nastran("BEGIN SUPER=1"),
    "CYSYM": nastran("CYSYM,4,ROT"),
    "repeats a card": nastran("GRID,90,,0.,0.,0.\n=,*1,=,*1.,=="),
    "includes 'gone.bdf'": nastran("INCLUDE 'gone.bdf'"),
    "leads back": nastran("INCLUDE 'hull.dat'"),
    "NCOPY": abaqus(after="*Ncopy, reflect=mirror\n"),
    "NFIL,": abaqus(after="*Nfil\n"),
    "NMAP": abaqus(after="*Nmap, type=scale\n"),
    "free-form": obj(BOX) + "cstype bspline\nsurf 0 1 0 1 1 2 3 4\n",
    "`call`": obj(BOX) + "call other.obj\n",
    "a second ZONE": "VARIABLES = X, Y, Z\n" + TECPLOT_ZONE * 2,
    "local system": "$ENTER COMPONENT\n$STRUCTURE\n$COOR CYL\n1 1 0 0\n",
    "several zones": "NZONE= 2\nNDIME= 3\n",
    "computed from others": '<Xdmf Version="3"><DataItem ItemType="Function" Function="2 * $0"/></Xdmf>',
    "an Origin": '<Xdmf Version="3"><Geometry Origin="0 0 -1" Type="XYZ"/></Xdmf>',
    "Units": '<Xdmf Version="3"><Geometry Units="ft"/></Xdmf>',
    "BaseOffset": '<Xdmf Version="2"><Topology BaseOffset="1"/></Xdmf>',
    "INCLUDE, which": "$ENTER COMPONENT\n$INCLUDE more.dat\n",
    "not numbered in the order": "(10 (0 1 2 0))\n(10 (1 2 2 1 3)(\n0 0 0\n))\n(10 (2 1 1 1 3)(\n1 0 0\n))\n",
}


@pytest.mark.parametrize("named", REFUSED)
def test_what_is_not_honoured_is_named(tmp_path, named):
    with pytest.raises(InputError, match=named):
        read(tmp_path, REFUSED[named], "hull.dat")


def test_kratos_nodes_must_be_one_list_in_order(tmp_path):
    elements = rows([[0, *face] for face in FACES + 1])
    nodes = f"Begin Nodes\n{rows(NODES)}End Nodes\n"
    text = f"{nodes}Begin Elements Quadrilateral3D4\n{elements}End Elements\n"
    assert_box(read(tmp_path, text, "hull.mdpa"))
    with pytest.raises(InputError, match="a second block"):
        read(tmp_path, text + nodes, "hull.mdpa")
    with pytest.raises(InputError, match="not numbered in the order"):
        read(tmp_path, text.replace("Nodes\n1 ", "Nodes\n99 ", 1), "hull.mdpa")


@pytest.mark.parametrize(("group", "named"), [("Zone2", "a second zone"), ("DimensionalUnits", "DimensionalUnits")])
def test_cgns_with_more_than_one_plain_zone(tmp_path, group, named):
    import h5py

    with h5py.File(content := io.BytesIO(), "w") as file:
        file.create_group("Base/Zone1").parent.create_group(group)
    with pytest.raises(InputError, match=named):
        read(tmp_path, content.getvalue(), "hull.cgns")


def test_xdmf_at_the_origin_and_in_metres_is_read(tmp_path):
    import meshio

    meshio.write(path := tmp_path / "plain.xdmf", meshio.Mesh(NODES, [("quad", FACES)]), data_format="XML")
    text = path.read_text().replace("<Geometry", '<Geometry Origin="0 0 0.0" Units="m"')
    assert_box(read(tmp_path, text, "hull.xdmf"))


def test_one_tecplot_zone_is_read(tmp_path):
    assert_box(read(tmp_path, "VARIABLES = X, Y, Z\n" + TECPLOT_ZONE, "hull.dat"))


def test_med_axes_and_unit(tmp_path):
    assert_box(read(tmp_path, med(UNI=np.bytes_("m".ljust(16) * 3))))
    with pytest.raises(InputError, match="cylindrical"):
        read(tmp_path, med(REP=1))
    with pytest.raises(InputError, match=r"feet.*`scale` = 0\.3048"):
        read(tmp_path, med(UNI=np.bytes_("ft".ljust(16) * 3)))


@pytest.mark.parametrize(
    "content",
    [
        "# File units = feet\n" + obj(BOX / 0.3048),
        b"UNITS=ft".ljust(80) + binary_stl(BOX / 0.3048)[80:],
        hydrostar("GRAVITY 32.17", BOX / 0.3048),
        nastran("DTI,UNITS,1,SLUG,LBF,FT,S", NODES / 0.3048),
        nastran("PARAM,UNITSYS,LBF-FT", NODES / 0.3048),
        "$* UNITS: Foot (pound f)\n" + nastran("", NODES / 0.3048),
        abaqus("** Units: feet", NODES / 0.3048),
    ],
    ids=["obj", "stl", "hydrostar", "nastran", "nastran parameter", "nastran remark", "abaqus"],
)
def test_a_stated_unit_needs_its_scale(tmp_path, content):
    with pytest.raises(InputError, match=r"feet.*`scale` = 0\.3048"):
        read(tmp_path, content)
    assert_box(read(tmp_path, content, scale=0.3048))


def test_a_remark_that_would_make_the_hull_tiny_is_doubted(tmp_path):
    hull = read(tmp_path, b"UNITS=MM".ljust(80) + binary_stl(BOX)[80:])
    assert_box(hull)
    assert codes(hull) == {"unit_length"}


def test_obj_that_may_have_y_up(tmp_path):
    assert not read(tmp_path, "# Blender 5.0.1\n" + obj(BOX)).notices
    with pytest.raises(InputError, match="can write OBJ with y up"):
        read(tmp_path, "# Blender 5.0.1\n" + obj(BOX[..., [0, 2, 1]] * [1, 1, -1]))
