"""Static analyses that are read at every step, since what yields remembers its path."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from osmodel.errors import ConvergenceError
from osmodel.opensees.domain import Domain
from osmodel.opensees.gauges import Panel, static_gauges, static_response
from osmodel.opensees.hinges import Watch
from osmodel.opensees.process import Process
from osmodel.results.path import Path
from osmodel.results.response import Progress


def start(process: Process, domain: Domain) -> None:
    """Build a building anew, and run the commands that put its weight on it."""
    if not process.converges([("wipe",), *domain.take()]):
        raise ConvergenceError(
            "OpenSees found no equilibrium under gravity alone. Check the weights against the members' "
            f"strengths, and the units of both.{process.last_words()}"
        )


def follow(
    process: Process, domain: Domain, steps: int, prepare: Callable[[int], int], progress: Progress
) -> Path:
    """Take the steps of an analysis that is set up, until the last or until one fails.

    `prepare` is called before each step with its number from 1, and returns its substeps.
    """
    panel, watch = Panel(**static_gauges(domain)), Watch(domain)
    queries, said = [*panel.queries, *watch.queries], None
    rows = [process.read(queries)]
    while len(rows) <= steps and said is None:
        # One step at a time, so that a failure loses none of those before it.
        _, readings = process.march(1, prepare(len(rows)), (), [], queries)
        if readings is None:
            said = process.last_words()
        else:
            rows.append(readings[1][0])
            progress("OpenSees, static steps", (len(rows) - 1) / steps)
    gauged, watched = np.split(np.array(rows), [panel.width], axis=1)
    ductility = watch.take(watched)
    response = static_response(domain.mesh, panel.values(gauged))
    return Path(replace(response, hinges=watch.worst), ductility, said)
