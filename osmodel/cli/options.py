"""The arguments and options that several commands take."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from osmodel.errors import InputError

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file: TOML, JSON or YAML.")]
AnalysisName = Annotated[str | None, typer.Option("--analysis", metavar="NAME", help="Only this analysis.")]
EngineName = Annotated[str, typer.Option("--engine", metavar="opensees|statespace", help="The solver.")]
Language = Annotated[str, typer.Option("--lang", metavar="en|es", help="The language of the report.")]


def check_report(path: Path | None, lang: str) -> None:
    """Refuse a report's name or language before the wait, rather than after it."""
    from osmodel.files import report_path
    from osmodel.report.language import Translator

    Translator(lang)
    if path:
        report_path(path)


@contextmanager
def naming(file: Path) -> Iterator[None]:
    """Put the file's name before faults that show only once the model is laid out or its records are read."""
    try:
        yield
    except InputError as fault:
        raise type(fault)(f"{file}: {fault}") from fault
