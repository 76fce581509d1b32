"""`osmodel check`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import AnalysisName, Language, ModelFile, check_report, naming

if TYPE_CHECKING:
    import pandas as pd

    from osmodel.checking import CrossCheck


def command(
    model: ModelFile,
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write the report here.")] = None,
    analysis: AnalysisName = None,
    lang: Language = "en",
    json: output.Json = False,
) -> None:
    """Run a model on both engines and compare them. Exits with 1 unless they agree."""
    from osmodel.checking import cross_check
    from osmodel.model.file import load

    check_report(report, lang)
    building = load(model)
    with naming(model), output.progress_bar() as progress:
        check = cross_check(building, analysis, progress=progress)
    if not json:
        _print(check)
    if report:
        output.say(f"Wrote {check.report(report, lang=lang)}")
    if json:
        output.print_json(check.to_dict())
    raise typer.Exit(0 if check.agree else 1)


def _print(check: "CrossCheck") -> None:
    summary, units = check.summary, check.model.units
    if len(summary):
        print(f"{check.model.title or 'Cross-check'}; in {units.force}, {units.length}, s and radians")
        print("Each quantity's governing value, and its worst difference at any place / the tolerance\n")
    for name, rows in summary.groupby("analysis", sort=False):
        rows = rows.droplevel("analysis")
        shown = rows.iloc[:, :2].assign(**{"difference, %": _beside(rows, "")})
        if rows["history_tolerance"].notna().any():
            shown["whole history, %"] = _beside(rows, "history_")
        output.print_table(shown.assign(verdict=rows["verdict"].replace("differs", "DIFFERS")), str(name))
    for line in check.verdict.splitlines():
        print(textwrap.fill(line, 100))


def _beside(rows: "pd.DataFrame", prefix: str) -> list[str]:
    pairs = zip(rows[f"{prefix}difference"], rows[f"{prefix}tolerance"], strict=True)
    return [
        f"{100 * gap:6.{2 if most > 1e-3 else 4}f} / {100 * most:g}" if most > 0 else ""
        for gap, most in pairs
    ]
