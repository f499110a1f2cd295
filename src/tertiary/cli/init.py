"""`tertiary init`."""

import math
import os
import shlex
import subprocess
from pathlib import Path
from typing import Annotated

import typer

from tertiary.errors import InputError

_Three = tuple[float, float, float] | None
_OPTIONS = {
    "scale": "--scale FACTOR",
    "translate": "--translate X Y Z",
    "format": "--format NAME",
    "depth": "--depth M",
}


def init(
    case: Annotated[Path, typer.Argument(metavar="[CASE]", help="The file to write.")] = Path("case.toml"),
    mesh: Annotated[Path | None, typer.Option(metavar="PATH", help="The hull's mesh file.")] = None,
    box: Annotated[
        _Three, typer.Option(metavar="L B T", help="A box's length, beam and draught in m. By default, 100 30 6.")
    ] = None,
    floating: Annotated[bool, typer.Option("--floating", help="Let the hull move with the waves.")] = False,
    depth: Annotated[float, typer.Option(metavar="M", help="The water's depth.")] = math.inf,
    scale: Annotated[float, typer.Option(metavar="FACTOR", help="For the mesh: 0.001 for millimetres.")] = 1.0,
    translate: Annotated[
        _Three, typer.Option(metavar="X Y Z", help="Move the scaled mesh, in m, to put its waterline at z = 0.")
    ] = None,
    file_format: Annotated[
        str | None, typer.Option("--format", metavar="NAME", help="The mesh's format, if the file does not tell.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    barge: Annotated[
        tuple[float, float, float, float] | None,
        typer.Option(metavar="L B D T", help="A floating barge's length, beam, depth to the deck and draught in m."),
    ] = None,
) -> None:
    """Write a short, commented case for a barge, a box or a mesh, to start from."""
    from tertiary.cases.template import DEFAULT_BOX, BargeSides, HullSource, MeshSource, case_template
    from tertiary.cli.terminal import say
    from tertiary.files.atomic import write_text

    _check_target(case, force)
    shapes = [option for option, value in (("--mesh", mesh), ("--box", box), ("--barge", barge)) if value is not None]
    if len(shapes) > 1:
        raise InputError(f"{shapes[0]} and {shapes[1]} are both given. Keep one of them.")
    if mesh is None and (scale != 1 or translate or file_format):
        raise InputError("--scale, --translate and --format are for a mesh file. Give --mesh, or leave them out.")
    source: HullSource = box or DEFAULT_BOX
    if mesh is not None:
        source = MeshSource(mesh, file_format, scale, translate or (0, 0, 0))
    elif barge is not None:
        source, floating = BargeSides(*barge), True
    try:
        template = case_template(case.parent, source, floating=floating, depth=depth)
    except InputError as error:
        cause = str(error).removeprefix(f"{mesh}: ")
        options = " ".join(option for key, option in _OPTIONS.items() if key in cause) if mesh else ""
        raise InputError(f"{error} With `tertiary init`, use {options}." if options else str(error)) from None
    try:
        write_text(case, template.text)
    except OSError as error:
        raise InputError(f"{case}: it cannot be written ({error.strerror}). Choose another folder.") from None

    say(f"Wrote {case} for {template.summary}.\nPut in your own waves and freeboard, or try it as it is:\n")
    name = _argument(case)
    steps = {
        f"check {name}": "see the hull, waves and memory, without solving",
        f"run {name}": f"solve, and write {Path('results', case.stem, 'report.html')}",
        f"converge {name}": "test whether the mesh and the grid are fine enough",
        f"batch {name} --out results": "solve one or many cases in parallel",
    }
    for command, purpose in steps.items():
        say(f"  tertiary {command:<{max(map(len, steps))}}  # {purpose}")


def _check_target(case: Path, force: bool) -> None:
    if case.is_dir():
        raise InputError(f"{case} is a folder. Name the file to write, such as {case / 'case.toml'}.")
    if case.suffix.lower() != ".toml":
        hint = f" To use it as the hull's mesh, give --mesh {_argument(case)}." if case.exists() else ""
        raise InputError(f"{case}: the name of a case file ends in .toml, as in {case.stem}.toml.{hint}")
    if os.path.lexists(case) and not force:
        raise InputError(f"{case} exists, and is left as it is. Give another name, or --force to replace it.")


def _argument(path: Path) -> str:
    """As it must be typed."""
    text = f".{os.sep}{path}" if str(path).startswith("-") else str(path)
    return subprocess.list2cmdline([text]) if os.name == "nt" else shlex.quote(text)
