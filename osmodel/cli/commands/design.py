"""`osmodel design`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import EngineName, Language, ModelFile, check_report, naming

if TYPE_CHECKING:
    from osmodel.design import DesignResult


def command(
    model: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="FILE.toml", help="The designed model. Default: NAME-designed.toml."
        ),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="The calculation. Default: NAME-design.html.")
    ] = None,
    lang: Language = "en",
    engine: EngineName = "statespace",
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Run the governing history on both engines.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 also if a limit could not be checked.")
    ] = False,
    json: output.Json = False,
) -> None:
    """Size or check the bearings that a model's [design] asks for. Exits with 1 if a limit fails."""
    from osmodel.design import calculate
    from osmodel.errors import InputError, warn
    from osmodel.model.file import load

    report = report or Path(f"{model.stem}-design.html")
    check_report(report, lang)
    out = out or Path(f"{model.stem}-designed.toml")
    if out.suffix.lower() not in (".toml", ".json", ".yaml", ".yml"):
        raise InputError(f"{out} does not name a model file. End it in .toml, .json or .yaml.")
    given = load(model)
    if out.exists() and out.samefile(model):
        raise InputError(f"{out} is the model itself, whose target would be lost. Choose another --out.")
    with naming(model), output.progress_bar() as progress:
        result = calculate(given, engine=engine, cross_check=cross_check, progress=progress)
    written = [str(result.model.save(out)), str(result.report(report, lang=lang))]
    if json:
        output.print_json(result.to_dict() | {"files": written})
    else:
        _print(result)
    output.say(f"Wrote {' and '.join(written)}")
    if result.passed and not result.complete:
        warn("Some limits are not checked, so the design is not yet proven. The report says what each needs.")
    raise typer.Exit(0 if result.passed and (result.complete or not strict) else 1)


def _print(result: "DesignResult") -> None:
    from osmodel.report.design import verdict
    from osmodel.report.language import Translator

    units = result.model.units
    print(f"{result.model.title or 'Design'}; in {units.force}, {units.length} and s\n")
    output.print_wide_table(result.schedule, "Bearing schedule")
    if result.suite:
        compared = result.table("comparison").set_index("bound")
        names = {"D_M": "centre, static", "D_center": "centre, histories", "D_TM": "worst, static"}
        names |= {"D_dyn": "worst, histories", "V_b": "shear, static", "V_bdyn": "shear, histories"}
        output.print_table(compared.rename(columns=names), "The maximum earthquake: static values and means")
    outcome = verdict(result, Translator())
    print(f"{outcome.headline.upper() if outcome.passed is False else outcome.headline}.")
    for note in outcome.notes:
        print(textwrap.fill(note, 100, initial_indent="- ", subsequent_indent="  "))
