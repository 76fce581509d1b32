"""One section, bent in OpenSees under a constant axial force."""

from contextlib import closing

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ConvergenceError
from osmodel.model.sections import Material, Section
from osmodel.opensees.commands import Commands
from osmodel.opensees.process import Process
from osmodel.opensees.sections import yielding_section

AXIAL_STEPS = 20


def bend(section: Section, material: Material, axial: float, curvatures: Floats, way: int) -> Floats:
    """Return the section's four forces and four deformations at each of some even curvatures from zero.

    `way` is 1 for bending in the plane of the depth, and 2 across it. The rows end where equilibrium does.
    """
    commands, turn = Commands(), {1: 6, 2: 5}[way]
    commands.add("model", "basic", "-ndm", 3, "-ndf", 6)
    held = commands.node((0, 0, 0), (1,) * 6)
    free = commands.node((0, 0, 0), [freedom not in (1, turn) for freedom in range(1, 7)])
    tag = yielding_section(commands, section, material, flat=False)
    element = commands.new("element", "zeroLengthSection", held, free, tag)

    def load(freedom: int, size: float) -> None:
        commands.add("pattern", "Plain", commands.tag("pattern"), commands.new("timeSeries", "Linear"))
        commands.add("load", free, *(size * (np.arange(1, 7) == freedom)))

    commands.add("constraints", "Plain")
    commands.add("numberer", "Plain")
    commands.add("system", "FullGeneral")
    commands.add("test", "NormDispIncr", 1e-13, 200)
    commands.add("algorithm", "NewtonLineSearch")
    load(1, -axial)
    commands.add("integrator", "LoadControl", 1 / AXIAL_STEPS)
    commands.add("analysis", "Static")
    commands.add("analyze", AXIAL_STEPS)
    commands.add("loadConst", "-time", 0.0)
    load(turn, 1.0)
    queries = [("eleResponse", element, "section", what) for what in ("force", "deformation")]
    with closing(Process()) as process:
        if not process.converges(commands.take()):
            raise ConvergenceError(f"axial: the section cannot carry {axial:g}. Check its units.")
        rows = [process.read(queries)]
        for curvature in curvatures[1:]:
            # Bars that are not symmetric bend the section under the axial force alone.
            commands.add("integrator", "DisplacementControl", free, turn, curvature - rows[-1][4 + way])
            process.execute(commands.take())
            _, readings = process.march(1, 1, (), [], queries)
            if readings is None:
                break
            rows.append(readings[1][0])
    return np.array(rows)
