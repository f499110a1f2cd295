"""`tertiary report`."""

from pathlib import Path
from typing import Annotated

import typer

from tertiary.errors import InputError


def report(
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="A result.nc, a run's folder or a batch's folder.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write. By default, beside RESULT.")] = None,
    wave: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The wave to draw first and to write as VTU. By default, the worst."),
    ] = None,
) -> None:
    """Draw report.html and the VTU files again from a finished result, with no solve."""
    from tertiary.batch.find import TABLE_FILE
    from tertiary.batch.table import stored_outcomes
    from tertiary.cli.terminal import say
    from tertiary.design.answer import answer_of
    from tertiary.report import write_batch_report, write_pictures
    from tertiary.report.page import REPORT_FILE
    from tertiary.results.netcdf import RESULT_FILE, open_result
    from tertiary.results.waves import select_wave
    from tertiary.runs.folder import PICTURES, claimed, replacing
    from tertiary.runs.origin import Origin

    file = result
    if result.is_dir():
        if not (present := [result / name for name in (RESULT_FILE, TABLE_FILE) if (result / name).is_file()]):
            raise InputError(
                f"{result}: this folder holds neither {RESULT_FILE} nor {TABLE_FILE}. Give the folder that "
                "`tertiary run` or `tertiary batch` wrote."
            )
        file = max(present, key=lambda path: path.stat().st_mtime)
    folder = out or file.parent
    if file.name == TABLE_FILE and file.is_file():
        if wave is not None:
            raise InputError(f"{result} is a batch, and --wave is for one case. Give that case's folder inside it.")
        answer = answer_of(stored_outcomes(file.parent))
        with claimed(folder), replacing(folder, None) as staging:
            write_batch_report(answer, file.parent, staging)
    else:
        dataset = open_result(file)
        if wave is not None:
            select_wave(dataset, wave)  # refuses a wrong name before any folder is made
        origin = None  # the pictures belong to the result beside them
        if folder.resolve() != file.parent.resolve() and "case_text" in dataset.attrs:
            origin = Origin.of(dataset.attrs["case_text"], dataset.attrs.get("case_files_sha256", ""))
        with claimed(folder), replacing(folder, origin, PICTURES) as staging:
            write_pictures(dataset, staging, wave)
    say(f"Open {folder / REPORT_FILE}.")
