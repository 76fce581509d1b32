"""`osmodel verify`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import Language, check_report

_MOST_WORKERS = 8
"""Each holds numba and an OpenSees process, a few hundred megabytes in all."""


def command(
    records: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Look here, at any depth, for the books' records.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Also fail when a case lacks its record.")] = False,
    case: Annotated[
        list[str] | None,
        typer.Option(metavar="PATTERN", help="Only this book, or the ids that match, as in 'perez-frame-*'."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write the verification manual.")
    ] = None,
    suite: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Run a folder of your own cases, and their scripts.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Cases to run at once. Default: one a core, up to 8.")
    ] = None,
    lang: Language = "en",
    json: output.Json = False,
) -> None:
    """Compare both engines and the hand methods with the textbooks' worked examples."""
    from osmodel.verification import verify

    check_report(report, lang)
    if workers is None:
        workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    with output.progress_bar() as progress:
        found = verify(
            case or "*", records=records, strict=strict, suite=suite, workers=workers, progress=progress
        )
    if report:
        output.say(f"Wrote {found.report(report, lang=lang)}")
    if json:
        output.print_json(found.to_dict())
    else:
        output.print_table(found.to_pandas())
    tell = output.say if json else print
    for outcome in found.cases.values():
        for line in (*outcome.faults, *(f"needs {name}. {why}" for name, why in outcome.missing.items())):
            tell(f"{outcome.id}: {line}")
    tell(found.verdict)
    if found.counts["needs-record"]:
        tell("Give the records' folder with --records. The manual (--report) says where each comes from.")
    if not found.passed:
        raise typer.Exit(1)
