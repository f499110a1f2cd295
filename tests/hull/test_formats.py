import re
import subprocess
import sys

import numpy as np
import pytest
from hull.shapes import WRITERS, binary_stl, box, codes, gdf, hydrostar, numbered, obj, positive, read, triangles

from tertiary.errors import InputError
from tertiary.hull import read_hull
from tertiary.hull.size_limits import MAX_FILE_BYTES

BOX = box(12.5, 6.5, 2.25)
VOLUME = pytest.approx(12.5 * 6.5 * 2.25)
every_format = pytest.mark.parametrize("suffix", WRITERS)

SAVED_AS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "blank lines": lambda text: text.replace("\n", " \n\n"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "lower case": str.lower,
    "upper case": str.upper,
    "title": lambda text: "Péniche, tirant d'eau 2,25 m\n".encode("cp1252") + text.encode(),
    "decimal commas": lambda text: text.replace(".", ","),
    "commas": lambda text: re.sub(r"(?<=\d) (?=[-\d])", ",", text),
    "commas and spaces": lambda text: re.sub(r"(?<=\d) (?=[-\d])", ", ", text),
    "semicolons": lambda text: re.sub(r"(?<=\d) (?=[-\d])", ";", text).replace(".", ","),
    "Fortran exponents": lambda text: re.sub(r"(\.\d+)", r"\1D+00", text),
    "fixed width": lambda text: re.sub(r"(?<=\d) (?=-\d+\.)", "", text),
}


@every_format
@pytest.mark.parametrize("name", ["hull.{}", "hull.v2.{}", "hull.dat", "hull", "HULL.GDF", "hull.obj"])
def test_content_tells_the_format(tmp_path, suffix, name):
    hull = read(tmp_path, WRITERS[suffix](BOX), name.format(suffix))
    assert hull.volume == VOLUME
    assert not hull.notices


@every_format
@pytest.mark.parametrize("way", SAVED_AS)
def test_files_as_people_save_them(tmp_path, suffix, way):
    hull = read(tmp_path, SAVED_AS[way](WRITERS[suffix](BOX)), f"hull.{suffix}")
    assert hull.volume == VOLUME
    assert not hull.notices


@pytest.mark.parametrize(
    ("suffix", "flags"),
    [
        *((suffix, (0, 1)) for suffix in ("gdf", "mar", "pnl", "hst")),
        *((suffix, (1, 1)) for suffix in ("gdf", "pnl", "hst")),
        *((suffix, (1, 0)) for suffix in ("gdf", "pnl")),
    ],
)
def test_symmetry_flags(tmp_path, suffix, flags):
    hull = read(tmp_path, WRITERS[suffix](positive(BOX, *np.flatnonzero(flags)), flags), f"hull.{suffix}")
    assert (len(hull.panels), hull.volume) == (len(BOX), VOLUME)


def test_flag_on_a_whole_hull_is_ignored(tmp_path):
    hull = read(tmp_path, gdf(BOX, (0, 1)))
    assert (hull.volume, codes(hull)) == (VOLUME, {"symmetry_flag_ignored"})


def test_half_without_its_flag_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"open along y = 0 m.*symmetry"):
        read(tmp_path, positive(BOX, 1))


def test_images_come_before_the_move(tmp_path):
    hull = read(tmp_path, gdf(positive(BOX, 0, 1), (1, 1)), translate=(5, -7, 0))
    assert hull.volume == VOLUME
    assert [mirror.position for mirror in hull.mirrors] == pytest.approx([5, -7])


def test_gdf_with_a_panel_on_each_line(tmp_path):
    lines = gdf(BOX).splitlines()
    joined = [" ".join(lines[start : start + 4]) for start in range(4, len(lines), 4)]
    assert read(tmp_path, "\n".join(lines[:4] + joined)).volume == VOLUME


def test_ulen_is_reported_and_does_not_scale(tmp_path):
    hull = read(tmp_path, gdf(BOX, units="12.5 9.81"))
    assert hull.volume == VOLUME
    assert "`scale` = 12.5" in hull.notices[0].message


def test_gravity_tells_feet(tmp_path):
    text = gdf(BOX / 0.3048, units="1 32.174")
    with pytest.raises(InputError, match=r"feet.*`scale` = 0\.3048"):
        read(tmp_path, text)
    assert read(tmp_path, text, scale=0.3048).volume == VOLUME


def test_higher_order_gdf_is_refused(tmp_path):
    with pytest.raises(InputError, match="higher-order"):
        read(tmp_path, "FPSO\n1 9.81\n0 1\n7 -11\n2\n15 150 35\n")


def test_hydrostar_nodes_from_zero(tmp_path):
    assert read(tmp_path, hydrostar(BOX, first=0), "hull.hst").volume == VOLUME


def test_binary_stl_whose_header_says_solid(tmp_path):
    assert read(tmp_path, binary_stl(BOX), "hull.bin").volume == VOLUME
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, binary_stl(BOX)[:-70], "hull.stl")


@pytest.mark.parametrize("suffix", ["vtk", "vtu", "ply", "off", "obj", "msh", "med", "inp"])
def test_formats_of_meshio(tmp_path, suffix):
    import meshio

    nodes, faces = numbered(triangles(BOX))
    path = tmp_path / f"hull.v2.{suffix}"
    meshio.write(path, meshio.Mesh(nodes, {"triangle": faces}), "gmsh" if suffix == "msh" else None)
    assert read_hull(path, wavelength=100).volume == VOLUME
    content = path.read_bytes()
    for share in (0.1, 0.5, 0.9):
        with pytest.raises(InputError, match=re.escape(path.name)):
            read(tmp_path, content[: int(share * len(content))], path.name)


def test_obj_with_quadrilaterals_from_windows(tmp_path):
    assert read(tmp_path, obj(BOX).replace("\n", "\r\n").encode("utf-16"), "hull.txt").volume == VOLUME


@every_format
def test_truncated_files_are_refused(tmp_path, suffix):
    text = WRITERS[suffix](BOX)
    for end in np.linspace(0, 0.95 * len(text), 30).astype(int):
        with pytest.raises(InputError, match=rf"hull\.{suffix}"):
            read(tmp_path, text[:end], f"hull.{suffix}")


@pytest.mark.parametrize("suffix", [*WRITERS, "obj"])
@pytest.mark.parametrize("value", ["nan", "NaN", "-inf", "1e999", "******", "1.#QNAN", "-1.#IND00"])
def test_values_that_are_not_numbers_are_refused(tmp_path, suffix, value):
    text = WRITERS.get(suffix, obj)(BOX)
    for number in ("-6.25", "-3.25", "-1.125"):
        with pytest.raises(InputError, match=rf"hull\.{suffix}: (line|panel) \d+"):
            read(tmp_path, text.replace(number, value, 1), f"hull.{suffix}")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (" \n\n", {}, "empty"),
        ("Dear colleague", {"name": "hull.txt"}, "Set `format`"),
        (gdf(BOX), {"file_format": "iges"}, "'iges' is not known"),
        (gdf(BOX), {"file_format": "nemoh"}, "Nemoh mesh starts"),
        (gdf(BOX).replace("\n64\n", "\n60\n"), {}, "announces 60 panels, but 64 follow"),
        (gdf(BOX).replace("\n64\n", "\n2000000000\n"), {}, "limit is 500,000"),
        (gdf(BOX, (0, 2)), {}, "line 3"),
        (WRITERS["hst"](BOX).replace("TYPE 0\n", "TYPE 0\n1 2 3 999\n"), {}, "node 999"),
    ],
    ids=range(8),
)
def test_messages(tmp_path, content, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content, **options)


def test_missing_and_oversized_files(tmp_path):
    path = tmp_path / "hull.gdf"
    with pytest.raises(InputError, match="no such file"):
        read_hull(path, wavelength=100)
    with path.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_hull(path, wavelength=100)


def test_box_and_gdf_need_no_slow_import(tmp_path):
    (tmp_path / "hull.gdf").write_text(gdf(BOX))
    script = (
        "import sys; from tertiary.hull import box_hull, read_hull;"
        "box_hull(12, 6, 2, wavelength=9); read_hull('hull.gdf', wavelength=9);"
        "print(sorted({'capytaine', 'meshio', 'xarray'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip() == "[]"
