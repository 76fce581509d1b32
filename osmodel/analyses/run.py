"""Running an analysis on an engine."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from osmodel.analyses.review import review
from osmodel.errors import InputError, Lasting, noting_warnings, suggest
from osmodel.mesh.build import build_mesh
from osmodel.mesh.mesh import Mesh
from osmodel.model.analyses import Analysis
from osmodel.model.model import Model
from osmodel.results.response import Engine, Excitation, Progress
from osmodel.results.result import ResponseResult

ENGINES = {
    "opensees": "osmodel.opensees.engine:OpenSees",
    "statespace": "osmodel.statespace.engine:StateSpace",
}


@dataclass(frozen=True)
class Runner:
    """An engine that is ready for any number of analyses of one model."""

    name: str
    mesh: Mesh
    engine: Engine
    progress: Progress
    warnings: list[str]
    """Those of the model, which every result carries."""

    def run(self, analysis: Analysis, excitation: Excitation | None = None) -> Any:
        """Return the result of an analysis. The module named after its type does the work.

        A history may be given its `excitation` already read.
        """
        module = importlib.import_module(f"osmodel.analyses.{analysis.type}")
        with noting_warnings() as heard:
            try:
                result = (
                    module.analyse(self, analysis)
                    if excitation is None
                    else module.shake(self, analysis, excitation)
                )
                if isinstance(result, ResponseResult):
                    review(result, self.engine)
            finally:
                self.warnings.extend(t for t in heard if isinstance(t, Lasting) and t not in self.warnings)
        return replace(result, warnings=tuple(dict.fromkeys(map(str, (*self.warnings, *heard)))))

    def about(self, analysis: Analysis) -> dict[str, Any]:
        """Return the keywords that every result is built with."""
        return {"analysis": analysis, "engine": self.name, "_mesh": self.mesh}


@contextmanager
def running(model: Model, engine: str, progress: Progress | None = None) -> Iterator[Runner]:
    """Lay a model out, and start an engine on it."""
    name = str(engine).strip().lower()
    if name not in ENGINES:
        raise InputError(f"There is no engine {engine!r}. {suggest(engine, ENGINES)}")
    module, _, kind = ENGINES[name].partition(":")
    with noting_warnings() as heard:
        mesh = build_mesh(model)
    with getattr(importlib.import_module(module), kind)(mesh) as started:
        yield Runner(name, mesh, started, progress or (lambda task, done: None), heard)


def run(model: Model, analysis: Analysis, engine: str, progress: Progress | None) -> Any:
    """Return the result of one analysis."""
    with running(model, engine, progress) as runner:
        return runner.run(analysis)
