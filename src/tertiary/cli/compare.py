"""`tertiary compare`: basin records beside a result."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tertiary.cli.terminal import say, show, show_warnings
from tertiary.errors import InputError, TertiaryWarning

if TYPE_CHECKING:
    import xarray as xr

_OWN_SECONDS = "in the records' own seconds"
_MOST_WAVES_NAMED = 10


def compare(
    result: Annotated[Path, typer.Argument(help="A run's folder, or its result.nc.")],
    records: Annotated[Path, typer.Argument(help="A table of time, incident elevation and gauge elevations.")],
    out: Annotated[Path | None, typer.Option(help="Folder to write to. By default, the result's.")] = None,
    wave: Annotated[str | None, typer.Option(help="The result's wave, if it holds several.")] = None,
    scale: Annotated[float, typer.Option(help="The result's lengths over the records': 60 for a 1:60 model.")] = 1.0,
    window: Annotated[float | None, typer.Option(help=f"Length of a window, {_OWN_SECONDS}.")] = None,
    start: Annotated[float | None, typer.Option(help=f"Leave out what is earlier, {_OWN_SECONDS}.")] = None,
    end: Annotated[float | None, typer.Option(help=f"Leave out what is later, {_OWN_SECONDS}.")] = None,
    time: Annotated[str | None, typer.Option(help="Name or number of the time column.")] = None,
    incident: Annotated[str | None, typer.Option(help="Name or number of the undisturbed wave's column.")] = None,
    incident_at: Annotated[
        tuple[float, float], typer.Option(metavar="X Y", help="Where that wave was recorded, in the result's metres.")
    ] = (0.0, 0.0),
    gauge: Annotated[
        list[str] | None, typer.Option(metavar="GAUGE=COLUMN", help="A gauge to compare, and its column. Repeatable.")
    ] = None,
    unit: Annotated[str | None, typer.Option(help="Of elevations that state none: m, cm, mm, ft or in.")] = None,
    relative: Annotated[bool, typer.Option("--relative", help="The gauges move with the hull.")] = False,
) -> None:
    """Estimate RAO and phase from basin records, and plot them over the linear and tertiary curves."""
    from tertiary.measurements import compare_records, read_records, write_comparison
    from tertiary.results.netcdf import open_result
    from tertiary.results.waves import select_wave
    from tertiary.runs.folder import claimed, replacing

    folder = out or (result if result.is_dir() else result.parent)
    if folder.is_file():
        raise InputError(f"{folder}: this is a file. Give --out a folder.")
    waves = open_result(result)
    if wave is None and waves.sizes["wave"] > 1:
        names = ", ".join(repr(str(name)) for name in waves["wave"].values[:_MOST_WAVES_NAMED])
        raise InputError(f"{result}: the result holds {waves.sizes['wave']} waves. Choose with --wave, as in {names}.")
    chosen = select_wave(waves, wave)
    pairs = dict(_pair(text, chosen) for text in gauge or [])
    table = read_records(records, time=time, incident=incident, unit=unit).between(start, end)
    if records.resolve() in {(folder / name).resolve() for name in ("compare.csv", "compare_windows.csv")}:
        raise InputError(f"{records}: the comparison would overwrite these records. Rename them, or give --out.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TertiaryWarning)  # they are in the comparison, and printed below
        comparison = compare_records(
            chosen, table, gauges=pairs, scale=scale, window=window, incident_at=incident_at, relative=relative
        )
        with claimed(folder), replacing(folder, None) as staging:
            paths = [folder / path.name for path in write_comparison(comparison, staging)]
    _show(comparison, paths)


def _pair(text: str, wave: "xr.Dataset") -> tuple[str, str]:
    """GAUGE=COLUMN, or a name that both share. A gauge's own name may hold an equals sign."""
    names = [str(name) for name in wave["gauge"].values]
    if text in names or "=" not in text:
        return text, text
    gauge = max((name for name in names if text.startswith(f"{name}=")), key=len, default=text.partition("=")[0])
    return gauge, text[len(gauge) + 1 :]


def _show(comparison: "xr.Dataset", paths: list[Path]) -> None:
    from tertiary.measurements.comparison_files import rao_table
    from tertiary.results.waves import notices_of

    show(rao_table(comparison))
    say(
        f"\nRecords: {Path(comparison.source).name}, in {comparison.sizes['window']} windows of "
        f"{comparison.window_s / comparison.scale**0.5:.4g} s. Result: {float(comparison['upwave']):.4g} m upwave."
    )
    show_warnings({notice: [str(comparison["wave"].item())] for notice in notices_of(comparison)}, wave_count=1)
    for path in paths:
        say(f"Wrote {path}")
