"""`osmodel describe`."""

from pathlib import Path
from typing import Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import ModelFile, naming
from osmodel.errors import InputError, noting_warnings

FORMAT = 1
"""The version of the JSON document."""


def command(
    model: ModelFile,
    engine: Annotated[
        str,
        typer.Option(
            metavar="opensees|statespace",
            help="The solver. Fibres or hinges with no 'cracked' need opensees.",
        ),
    ] = "statespace",
    matrices: Annotated[
        bool, typer.Option("--matrices", help="Also print each plane's matrix, K and M.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw a plan with its centres: PNG, SVG or PDF.")
    ] = None,
    level: Annotated[
        str | None, typer.Option(metavar="NAME", help="The level to draw. Default: the lowest.")
    ] = None,
    displacement: Annotated[
        float | None,
        typer.Option(metavar="D", help="Take nonlinear bearings at their secant stiffness here."),
    ] = None,
    json: output.Json = False,
) -> None:
    """Print a model's weights, centres, eccentricities and tributary loads."""
    from osmodel import methods
    from osmodel.methods.description import describe
    from osmodel.model.file import load
    from osmodel.results.result import plain

    if level is not None and plot is None:
        raise InputError("--level chooses the plan to draw. Add --plot FILE.")
    building = load(model)
    with naming(model), noting_warnings() as heard:
        tables = describe(building, matrices=matrices, displacement=displacement, engine=engine)
        figure = (
            methods.plot_plan(building, level, displacement=displacement, engine=engine) if plot else None
        )
    if plot and figure:
        from osmodel.report.style import save_figure

        output.say(f"Wrote {save_figure(figure, plot)}")
    units = building.units
    if json:
        rows = {
            name: [
                {key: plain(value) for key, value in row.items()}
                for row in table.reset_index().to_dict("records")
            ]
            for name, table in tables.items()
        }
        about = {"force": units.force, "length": units.length, "g": units.gravity}
        output.print_json({"format": FORMAT, "units": about, "warnings": heard, "tables": rows})
        return
    print(f"{building.title or model.name}; in {units.force}, {units.length}, s and radians\n")
    for name, table in tables.items():
        if name == "centers" and not building.planar:
            # Here a zero is worth seeing.
            stiffness = table.filter(like="stiffness")
            output.print_table(table.drop(columns=stiffness.columns).round(9), name)
            output.print_table(stiffness, "storey stiffness")
        else:
            output.print_wide_table(table, name)
