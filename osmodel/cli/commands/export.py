"""`osmodel export`."""

from pathlib import Path
from typing import Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import AnalysisName, ModelFile, naming


def command(
    model: ModelFile,
    script: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="The script to write: .py or .tcl.")
    ],
    analysis: AnalysisName = None,
    json: output.Json = False,
) -> None:
    """Write a model as a Python or Tcl script that needs only OpenSees."""
    from osmodel.errors import noting_warnings
    from osmodel.model.file import load
    from osmodel.opensees.scripts import export, language_of, plan

    language_of(script)
    building = load(model)
    with naming(model), noting_warnings() as heard, output.progress_bar() as progress:
        chosen, left_out = plan(building, analysis)
        for each in chosen:
            if each.type == "history" and not each.substeps:
                output.say(f"Running {each.name!r} to find a converged step, since it sets no 'substeps'.")
        export(building, script, analysis, progress=progress)
    names = [each.name for each in chosen]
    if json:
        output.print_json(
            {"file": str(script), "analyses": names, "left_out": [*left_out], "warnings": heard}
        )
    else:
        print(
            f"Wrote {script}, which {'runs ' + ', '.join(map(repr, names)) if names else 'builds the model'}."
        )
