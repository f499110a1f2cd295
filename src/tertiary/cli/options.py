"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file. `tertiary init` writes one.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither read nor keep the hull's responses on disk.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Write the numbers only: no report.html, no VTU.")]
