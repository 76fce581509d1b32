"""The periods of whatever stands in the caller's domain."""

from types import ModuleType

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import AnalysisError, warn

SAME_MODE = 1e-3
"""On the square of a frequency. `eigen` is either far nearer than this, or has found something else."""


def periods(ops: ModuleType, count: int) -> Floats:
    """Return the longest periods, and leave `eigen`'s shapes in the domain.

    Massless joints with almost no stiffness out of their plane make `eigen` invent modes and lose others. So the
    periods come from the flexibility of the freedoms that have mass, and `eigen` is checked against them.
    """
    mass, stiffness = _matrix(ops, 1.0, 0.0, 0.0), _matrix(ops, 0.0, 0.0, 1.0)
    heavy = mass.any(axis=0)
    try:
        found = np.linalg.eigvals(np.linalg.solve(stiffness, mass[:, heavy])[heavy]).real
    except np.linalg.LinAlgError:
        found = np.zeros(0)
    inverse_squares = found[np.argsort(-np.abs(found))][:count]
    if len(inverse_squares) < count or not (inverse_squares > 0).all():
        raise AnalysisError(
            f"The domain does not have {count} stable modes. Check that all of your own nodes are held."
        )
    if not np.allclose(ops.eigen("-fullGenLapack", count) * inverse_squares, 1, rtol=SAME_MODE):
        warn(
            "The periods are right, but eigen found other modes, so do not use or plot the shapes in the domain. "
            "A modal analysis of the model gives the true ones."
        )
    return 2 * np.pi * np.sqrt(inverse_squares)


def _matrix(ops: ModuleType, *factors: float) -> Floats:
    """Return a sum of the mass, the damping and the present stiffness, without taking a step."""
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.algorithm("Linear")
    ops.integrator("GimmeMCK", *factors)
    ops.analysis("Transient")
    ops.initialize()
    matrix = np.reshape(ops.printA("-ret"), (ops.systemSize(), -1), order="F")
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    return matrix
