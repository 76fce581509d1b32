"""Writing a model as a script that needs only OpenSees."""

import textwrap
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import jinja2

from osmodel.analyses.modal import REPEATED
from osmodel.analyses.run import running
from osmodel.errors import InputError, UnsupportedError, warn
from osmodel.files import PathLike, write_text
from osmodel.mesh.mesh import Mesh
from osmodel.model.analyses import Analysis
from osmodel.model.model import Model, require_model
from osmodel.opensees.languages import WIDTH, Python, Tcl, filled
from osmodel.opensees.outline import Outline, check_exportable
from osmodel.results.quantities import mass_influence
from osmodel.results.response import Progress
from osmodel.results.result import FORMAT

LANGUAGES: dict[str, Python | Tcl] = {".py": Python(), ".tcl": Tcl()}


def export(
    model: Model,
    path: PathLike,
    analysis: "str | Analysis | None" = None,
    *,
    progress: Progress | None = None,
) -> Path:
    """Write a Python or a Tcl script, by the path's ending, that gives the OpenSees engine's results.

    It runs one analysis, given by name or as an object, or else all of the model's. One that a script cannot
    reproduce is refused if you name it, and is otherwise left out with a warning.

    A history is run here to find its `substeps` if it sets none, and to review it if there are sliders or
    stops. `progress` is called meanwhile with a task and its finished fraction.
    """
    require_model(model)
    language = language_of(path)
    chosen, left_out = plan(model, analysis)
    for message in left_out.values():
        warn(message)
    show = progress or (lambda task, done: None)
    with running(model, "opensees") as runner:
        outline = Outline(
            replace(runner, progress=lambda task, done: show(f"Finding a converged step: {task}", done))
        )
        for each in chosen:
            outline.add(each)
        if not chosen:
            outline.add_building()
    return write_text(path, _render(language, runner.mesh, outline, list(left_out.values())))


def language_of(path: PathLike) -> Python | Tcl:
    """Return the language that a path's ending asks for."""
    if Path(path).suffix.lower() not in LANGUAGES:
        raise InputError(f"{path}: the ending chooses the script's language. End the name in .py or .tcl.")
    return LANGUAGES[Path(path).suffix.lower()]


def plan(model: Model, analysis: "str | Analysis | None") -> tuple[list[Analysis], dict[str, str]]:
    """Return the analyses that a script will run, and by name why the others are left out."""
    chosen, left_out = [], {}
    for each in model.analyses if analysis is None else [model.analysis(analysis)]:
        try:
            check_exportable(each)
        except UnsupportedError as fault:
            message = f"Analysis {each.name!r} is not exported: {fault}. Run it with osmodel itself."
            if analysis is not None:
                raise UnsupportedError(message) from None
            left_out[each.name] = message
        else:
            chosen.append(each)
    return chosen, left_out


def _render(language: Python | Tcl, mesh: Mesh, outline: Outline, left_out: list[str]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("osmodel.opensees"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        # Tcl is full of Jinja's usual braces.
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
    )
    environment.filters |= {
        "literal": language.literal,
        "commands": lambda commands: "\n".join(language.lines(commands)),
        "comment": lambda text: "\n".join(map(language.comment, textwrap.wrap(text, WIDTH))),
        "filled": lambda numbers, gap: "\n".join(filled(f"{number!r}{gap}" for number in numbers)),
    }
    kinds = {job.analysis.type for job in outline.jobs}
    influence = (mass_influence(mesh).T + 0.0).tolist() if mesh.floors else []
    return environment.get_template(language.template).render(
        model=mesh.model,
        outline=outline,
        tables=outline.gauge_tables(),
        kinds=kinds,
        modes=bool(kinds & {"modal", "spectrum"}),
        seismic=bool(kinds & {"spectrum", "equivalent_static"}),
        influence=dict(zip(("x", "y", "rz"), influence, strict=False)),
        bearings=[(list(map(float, mesh.nodes[d.upper].plan)), d.load) for d in mesh.isolators],
        stops=[
            (d.name, int(d.value.radial), int(d.value.type == "restrainer"), float(d.value.clearance))
            for d in mesh.stops
        ],
        can_strike=mesh.can_strike,
        force_beams=any("forceBeamColumn" in c for f in outline.functions for c in f.commands),
        left_out=left_out,
        repeated=REPEATED,
        format=FORMAT,
        version=version("osmodel"),
    )
