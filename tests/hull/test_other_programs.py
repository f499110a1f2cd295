"""What other programs write is read, or named for what it is."""

import re
from pathlib import Path

import pytest
from hull.shapes import box, codes, gdf, hams, hydrostar, obj, read, triangles

from tertiary.errors import InputError
from tertiary.hull import read_hull

EXPORTED = sorted((Path(__file__).parent / "exported").glob("[bgmv]*"))


@pytest.mark.parametrize("path", EXPORTED, ids=lambda path: path.name)
def test_exported_files(tmp_path, path):
    hull = read(tmp_path, path.read_bytes(), "hull", wavelength=1000)
    assert (hull.volume, hull.draught) == pytest.approx((1440, 3))
    assert codes(hull) == {"clipped", *["solid_cells"] * ("solid" in path.name)}


def test_exported_files_are_there():
    assert len(EXPORTED) == 30


AQWA = """JOB AQWA  LINE
TITLE               box
    01    COOR
    01    1            -20.000    -6.000    -3.000
 END
    02    ELM1
    02QPPL DIFF    1(1)(1)(2)(4)(3)
"""
FOREIGN = {
    "an AQWA deck": ("hull.dat", AQWA),
    "a Sesam interface file": ("T1.FEM", "IDENT     1.00000000E+00  1.00000000E+00\n"),
    "a MOSES model": ("hull.dat", "&describe body barge\npgen barge -diftyp 3ddif\n"),
    "IGES": ("hull.txt", " " * 72 + "S      1\n"),
    "STEP": ("hull.stl", "ISO-10303-21;\nHEADER;\n"),
    "a Rhino model": ("hull.3dm", b"3D Geometry File Format       80\x01\0\0\0"),
    "a Blender scene": ("hull.blend", b"\x28\xb5\x2f\xfd\0\0\x01"),
    "a glTF scene": ("hull.glb", b"glTF\x02\0\0\0"),
    "an I-DEAS universal file": ("hull.unv", "    -1\n  2411\n"),
    "an LS-DYNA deck": ("hull.inp", "*KEYWORD\n*NODE\n"),
    "Salome's list": ("hull.dat", "17 12\n1 0.0 0.0 -3.0\n2 2.0e+01 0.0 -3.0\n"),
    "the input of Nemoh's mesher": ("hull", "4\n1\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n1 2 3 4\n"),
    "a Gmsh script": ("hull.geo", 'SetFactory("OpenCASCADE");\n'),
}


@pytest.mark.parametrize("kind", FOREIGN)
def test_formats_that_are_not_read_are_named(tmp_path, kind):
    name, content = FOREIGN[kind]
    with pytest.raises(InputError, match=rf"the file is {kind}.*not read\..*The formats are gdf") as refusal:
        read(tmp_path, content, name)
    assert not re.search("cut short|damaged|whole", str(refusal.value))


def test_a_foreign_file_is_named_whatever_the_format_given(tmp_path):
    for file_format in ("aqwa", "nemoh", "tecplot"):
        with pytest.raises(InputError, match="an AQWA deck"):
            read(tmp_path, AQWA, "hull.dat", file_format=file_format)


def test_a_title_may_name_another_program(tmp_path):
    assert read(tmp_path, gdf(box()).replace("A hull", "From an AQWA job, by way of STEP")).volume == pytest.approx(144)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("hull.gdf", gdf(box()).replace("\n64\n", "\n65\n"), "announces 65 panels, but 64 follow"),
        ("hull.pnl", hams(box()).replace("\n64 ", "\n65 ", 1), "announces 65 panels, but 64 follow"),
        ("hull.hst", hydrostar(box()).replace("ENDPANEL\n", ""), "ENDPANEL is missing before line"),
        ("hull.obj", obj(box()).partition("f ")[0], "no faces"),
        ("hull.pvd", '<VTKFile type="Collection"></VTKFile>', "Collection.*Extract Surface"),
        ("hull.tec", "VARIABLES = X, Y, Z\nZONE I=1, J=1\n0 0 0\n", "only some forms of tecplot"),
    ],
    ids=range(6),
)
def test_a_whole_file_is_not_called_cut_short(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, content, name)
    assert not re.search("cut short|damaged|Error", str(refusal.value))


def test_wkt_that_meshio_would_never_finish_is_refused(tmp_path):
    facets = [", ".join(" ".join(map(str, point)) for point in [*facet, facet[0]]) for facet in triangles(box())]
    text = "TIN (" + ", ".join(f"(({facet}))" for facet in facets) + ")"
    assert read(tmp_path, text, "hull.wkt").volume == pytest.approx(144)
    with pytest.raises(InputError, match="one TIN"):
        read(tmp_path, text[:-9], "hull.wkt")


ANNOUNCED = {
    "pnl": "# Number of Panels, Nodes\n2000000000 5 0 0\n",
    "ply": "ply\nformat ascii 1.0\nelement vertex 2000000000\n",
    "off": "OFF\n2000000000 5 0\n",
    "msh": "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 2000000000 1 5\n$EndNodes\n",
    "vtk": "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 2000000000 float\n",
    "vtp": '<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="2000000000"/></PolyData></VTKFile>',
}


@pytest.mark.parametrize("suffix", ANNOUNCED)
def test_an_absurd_count_is_refused_before_anything_is_read(tmp_path, suffix):
    with pytest.raises(InputError, match=r"2,000,000,000 \w+.*the limit is"):
        read(tmp_path, ANNOUNCED[suffix], f"hull.{suffix}")


def test_too_many_wetted_panels_are_refused_before_they_are_sized(tmp_path, monkeypatch):
    from tertiary.hull import reading, size_limits

    for module in (reading, size_limits):
        monkeypatch.setattr(module, "MAX_PANELS", 30)
    monkeypatch.delattr(reading, "size_rule")
    (tmp_path / "hull.gdf").write_text(gdf(box()))
    with pytest.raises(InputError, match="at least 64 panels"):
        read_hull(tmp_path / "hull.gdf", wavelength=100)
