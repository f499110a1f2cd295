"""Files that are often taken for a mesh that can be read: what each is, and what to do with it."""

import re
from typing import NamedTuple

from tertiary.errors import InputError
from tertiary.hull.formats.source import SourceFile

CAD = "Mesh its surfaces in a CAD program or in Gmsh, and export STL."
EXPORT = "Export the hull from the program that made it as STL, or as OBJ with z up."
PANELS = "Export or convert its panels to a low-order WAMIT GDF file, or to STL."
FINITE_ELEMENTS = "Export the hull's surface as Nastran bulk data or STL."
NAME_THE_MESH = "Give the mesh file that it goes with."


class Foreign(NamedTuple):
    """A format that is not read."""

    kind: str
    remedy: str
    signature: str
    """Found near the start. It must be more than a word, which the title of a mesh might hold."""
    suffixes: str = ""
    """For a file whose content tells nothing."""


FOREIGN = (
    Foreign(
        "an AQWA deck",
        PANELS,
        r"(?i)^JOB +\w{0,4} +(LINE|LIBR|DRIF|NAUT|FER)\b|^[ \d]{0,12}(COOR|ELM\d+) *$|^[ \d]{0,8}[QT]PPL\b.*\(",
    ),
    Foreign("an Ansys Workbench project", PANELS, "", "aqdb wbpj wbpz"),
    Foreign("a Sesam interface file", PANELS, r"^(IDENT|GNODE|GCOORD|GELMNT1) +[-+]?\d\.\d+[Ee]", "sif sin siu gnx"),
    Foreign(
        "a MOSES model", PANELS, r"(?i)^[ \t]*(&describe +(body|piece|part)|&dimen +-|pgen\b.* -(perm|diftyp|loc))"
    ),
    Foreign("a GHS geometry file, with sections and no panels", EXPORT, "", "gf gf1"),
    Foreign("a list of sections for Hydrostar's mesher or ShipX", PANELS, "", "mri amg mgf"),
    Foreign("a Diodore mesh", PANELS, r"^[ \t]*(\$ ?NODE\b|\*RETURN\b)"),
    Foreign("an OrcaFlex or OrcaWave model", NAME_THE_MESH, r"^# Program: Orca(Flex|Wave)", "owd owr"),
    Foreign("Nemoh's case file, Nemoh.cal", NAME_THE_MESH, r"^-+ *Environment *-+"),
    Foreign(
        "the input of Nemoh's mesher, with unnumbered nodes",
        "Run the mesher, and give the .dat file that it writes.",
        r"\A\s*+\d+[ \t]*\n\s*+\d+[ \t]*\n(\s*+([-+.\dEe]++[ \t]++){2}[-+.\dEe]++[ \t]*\n){3}",
    ),
    Foreign("WAMIT's output", NAME_THE_MESH, r"^ +WAMIT +Version +\d[^\n]*\n\s*+Copyright"),
    Foreign("one of WAMIT's control files", NAME_THE_MESH, "", "pot frc cfg spl"),
    Foreign("a MultiSurf model", PANELS, r"\AMultiSurf \d[.\d]* *$", "ms2"),
    Foreign("a Maxsurf, DELFTship, FREE!ship or NAPA model", EXPORT, r"\A.{0,8}FREE!ship(?![ -~])", "msd fbm db"),
    Foreign("IGES, which holds surfaces and no panels", CAD, r"\A.{72}[SG][ 0]{6}1 *$", "igs iges"),
    Foreign("STEP, which holds surfaces and no panels", CAD, r"\A\s*ISO-10303-21 *;", "stp step ifc"),
    Foreign(
        "a Rhino model (3dm)", "In Rhino, mesh the hull and export it as STL.", r"\A3D Geometry File Format", "3dm"
    ),
    Foreign("an Open CASCADE shape (BREP)", CAD, r"^CASCADE Topology V\d", "brep"),
    Foreign("a Parasolid model", CAD, r"\A\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ", "x_t x_b"),
    Foreign("an ACIS model", CAD, r"\AACIS BinaryFile|\A\d+ \d+ \d+ \d+ *\n.*\bACIS\b", "sat sab"),
    Foreign("an AutoCAD drawing", EXPORT, r"\AAC10\d\d\0|\AAutoCAD Binary DXF|^ *0\nSECTION\n *2$", "dxf dwg"),
    Foreign("a CAD program's own model", EXPORT, "", "sldprt sldasm catpart ipt prt f3d fcstd skp scdoc"),
    Foreign("a Blender scene", "In Blender, export the hull as STL.", r"\ABLENDER[-_\d]", "blend"),
    Foreign("a glTF scene", EXPORT, r'\AglTF[\x01\x02]\0|"asset"\s*:\s*\{', "glb gltf"),
    Foreign("an FBX scene", EXPORT, r"\AKaydara FBX Binary|\A; FBX \d", "fbx"),
    Foreign("a COLLADA scene", EXPORT, r"<COLLADA\s", "dae"),
    Foreign("a VRML, X3D or Inventor scene", EXPORT, r"\A#(VRML|Inventor|X3D) V\d|<X3D[\s>]", "wrl vrml x3d"),
    Foreign(
        "a USD, Alembic or 3ds scene", EXPORT, r"\APXR-USDC|\A#usda \d|\AOgawa[\0\xff]", "usd usda usdc usdz abc 3ds"
    ),
    Foreign("a 3MF or AMF model", EXPORT, r"(?s)\APK\x03\x04.*3dmodel\.model|<amf[\s>]", "3mf amf"),
    Foreign("an OBJ file's list of materials", NAME_THE_MESH, r"^newmtl \S", "mtl"),
    Foreign(
        "an I-DEAS universal file (UNV)",
        "Open it in Salome or Gmsh, and export MED or .msh.",
        r"\A\s*+-1 *\n +(15|151|164|781|2411|2420) *$",
    ),
    Foreign("a Femap neutral file", FINITE_ELEMENTS, r"\A\s*+-1 *\n +100 *$"),
    Foreign("a Gambit neutral file", FINITE_ELEMENTS, r"\*\* GAMBIT NEUTRAL FILE"),
    Foreign("an LS-DYNA deck", FINITE_ELEMENTS, r"(?i)^\*(KEYWORD\b|ELEMENT_(SHELL|SOLID))", "k key dyn"),
    Foreign("an Ansys Mechanical deck (CDB)", FINITE_ELEMENTS, r"(?i)^(/PREP7\b|/COM, ?ANSYS|[NE]BLOCK,)", "cdb"),
    Foreign("a Nastran result", FINITE_ELEMENTS, "", "op2 xdb"),
    Foreign("part of an OpenFOAM case", "Export the hull's patch as STL.", r"^FoamFile\s*\{", "foam"),
    Foreign(
        "a Gmsh script, with no mesh yet",
        "Mesh it with `gmsh -2`, and give the .msh file.",
        r"^[ \t]*(SetFactory *\(|(Point|Box|Cylinder) *\(\w+\) *= *\{)",
        "geo",
    ),
    Foreign(
        "Salome's list of nodes and cells (DAT)",
        "In Salome, export the hull's mesh as MED.",
        r"(?s)\A\s*+\d\d++ +\d++ *\n *1( +[-+.\dEe]++){3} *\n *2( +[-+.\dEe]++){3} *\n",
    ),
    Foreign("a Salome study", "In Salome, export the hull's mesh as MED.", "", "hdf"),
    Foreign("VTKHDF", "In ParaView, save the hull as .vtp.", r"(?s)\A\x89HDF.*VTKHDF", "vtkhdf"),
    Foreign("NetCDF, as results and spectra are", "Give the hull's mesh file.", "", "nc"),
)


def _refusal(foreign: Foreign, opening: str, known: str) -> InputError:
    return InputError(f"{opening} {foreign.kind}. That format is not read. {foreign.remedy} The formats are {known}.")


def check_content(source: SourceFile, known: str) -> None:
    """Refuse a file whose content shows a format that is not read. `known` lists those that are."""
    for foreign in FOREIGN:
        if foreign.signature and re.search(foreign.signature, source.start, re.MULTILINE):
            raise _refusal(foreign, "the file is", known)


def check_suffix(suffix: str, known: str) -> None:
    """Likewise by the extension, for a file whose content told nothing."""
    for foreign in FOREIGN:
        if suffix in foreign.suffixes.split():
            raise _refusal(foreign, "by its name, the file is", known)
