"""`osmodel run`."""

from pathlib import Path
from typing import Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import AnalysisName, EngineName, ModelFile, naming
from osmodel.errors import InputError


def command(
    model: ModelFile,
    engine: EngineName = "opensees",
    analysis: AnalysisName = None,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "-o",
            metavar="PATH",
            help="Also save every table and time series: as CSV in a folder, or in an .xlsx or .json file.",
        ),
    ] = None,
    json: output.Json = False,
) -> None:
    """Run a model's analyses on one engine."""
    from osmodel.analyses.run import running
    from osmodel.files import safe_name
    from osmodel.model.file import load
    from osmodel.results.saving import document

    building = load(model)
    as_files = out is not None and out.suffix.lower() in (".xlsx", ".json")
    if out and out.is_file() and not as_files:
        raise InputError(f"--out: {out} is a file. Name a folder, or an .xlsx or .json file.")
    if out and out.exists() and out.samefile(model):
        raise InputError(f"--out: {out} is the model itself. Choose another name.")
    with naming(model), output.progress_bar() as progress:
        chosen = building._chosen(analysis)
        with running(building, engine, progress) as runner:
            results = [runner.run(one) for one in chosen]
    for result in results if out else ():
        assert out
        name = safe_name(result.analysis.name)
        if as_files:
            (file,) = result.save(out if len(results) == 1 else out.with_stem(f"{out.stem}-{name}"))
            output.say(f"Wrote {file}")
        else:
            output.say(f"Wrote {len(result.save(out / name))} files to {out / name}")
    if json:
        output.print_json(document(results))
        return
    from osmodel.report.labels import Labels
    from osmodel.report.language import Translator

    labels = Labels(building.units, Translator())

    def unit(column: str) -> str:
        return labels.heading(column).removeprefix(labels.name(column)).strip()

    print(building.title or model.name)
    print(f"Engine: {runner.name}. Units: {building.units.force}, {building.units.length}, s.\n")
    for result in results:
        for name, table in result.tables().items():
            peaks = result.analysis.type == "history" and name != "residuals"
            output.print_wide_table(table, f"{result.analysis.name}: {name}{' (peaks)' * peaks}", unit)
