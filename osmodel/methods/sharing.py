"""Sharing each storey's shear and torque among the planes by their stiffness."""

import numpy as np
import pandas as pd

from osmodel.analyses.linear import LinearBuilding, distribution, storey_sums
from osmodel.analyses.run import running
from osmodel.analyses.static import load_case
from osmodel.arrays import Floats
from osmodel.errors import ModelError, UnsupportedError
from osmodel.model.analyses.static import Static
from osmodel.model.model import Model, require_model


def share_by_stiffness(model: Model, analysis: str | Static, *, engine: str = "statespace") -> pd.DataFrame:
    """Return a row for each plane and storey: its shear by hand, beside the `exact` one of the tied building.

    `analysis` is a static one, or its name. A plane's `stiffness` R is its shear over its drift when it
    stands alone under forces in proportion to weight times height. `direct` is V·R/ΣR; `torsion` is
    Mt·R·d/ΣR·d², where d is the `arm` about the storey's centre of rigidity, positive if the plane's
    direction turns counter-clockwise about it. `error` is the hand `shear` less the exact, as a share of the
    greatest exact shear in the storey.
    """
    static = lateral_loads(model, analysis)
    if model.grid or not model.planes:
        raise UnsupportedError(
            "Sharing by stiffness needs a building of planes alone. Give frames for a grid."
        )
    with running(model, engine) as runner:
        mesh, building = runner.mesh, LinearBuilding(runner.mesh, runner.engine.modes(None))
        exact = runner.run(static)._figures.columns["planes", "shear"]
    stiffness = np.array([_storey_stiffness(building, plane) for plane in range(len(model.planes))])
    totals = mesh.storey_totals(load_case(mesh, static).forces[:, :, None])[:, :, 0]
    along = np.array([plane.direction for plane in model.planes])
    origins = np.array([plane.origin for plane in model.planes])
    arm, direct, torsion = np.zeros((3, *stiffness.shape))
    ways = along[:, :1] if model.planar else along
    for storey, level in enumerate(mesh.storeys):
        own, (x, y) = stiffness[:, storey], (origins - mesh.points[level, :2]).T
        # The planes' shears under a unit force along each axis, while the floor does not turn.
        per_unit = own[:, None] * ways @ np.linalg.inv(ways.T @ (own[:, None] * ways))
        direct[:, storey] = per_unit @ totals[level, : ways.shape[1]]
        if not model.planar:
            about_mass = x * along[:, 1] - y * along[:, 0]
            arm[:, storey] = arms = about_mass - along @ (about_mass @ per_unit)
            torque = totals[level, 2] - about_mass @ direct[:, storey]
            torsion[:, storey] = torque * own * arms / (own @ arms**2)
    largest = np.abs(exact).max(axis=0)
    columns = {"stiffness": stiffness, "arm": arm, "direct": direct, "torsion": torsion}
    columns |= {"shear": direct + torsion, "exact": exact}
    columns["error"] = (direct + torsion - exact) / np.where(largest > 1e-9 * largest.max(), largest, np.nan)
    names = [plane.name for plane in model.planes]
    index = pd.MultiIndex.from_product([names, model.storeys], names=["plane", "level"])
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index)


def lateral_loads(model: Model, given: str | Static) -> Static:
    """Return a static analysis that has forces on the floors and no gravity."""
    require_model(model)
    analysis = model.analysis(given)
    if not isinstance(analysis, Static):
        raise UnsupportedError(
            f"Analysis {analysis.name!r} is not a static one. Give one that is, such as "
            '`result.case("x").analysis` from the equivalent static method.'
        )
    if analysis.dead or analysis.live:
        raise UnsupportedError(
            f"Analysis {analysis.name!r} has gravity, which this method leaves out. Remove 'dead' and 'live'."
        )
    if model.vertical:
        raise UnsupportedError(
            "Under 'vertical' the weight always acts, which this method leaves out. Use a copy of the model "
            "without it."
        )
    return analysis


def _storey_stiffness(building: LinearBuilding, plane: int) -> Floats:
    mesh, given = building.mesh, building.mesh.model.planes[plane]
    stiffness = np.zeros(len(mesh.storeys))
    if mesh.model.planar and abs(given.direction[0]) < 1e-6:
        return stiffness
    matrix, shares = building.shear_per_drift(plane), distribution(mesh)
    whole = np.diag(building.stiffness).reshape(-1, 3)[mesh.storeys, :2].max(axis=1)
    present = np.flatnonzero(np.diag(matrix) > 1e-7 * whole)
    if not len(present):
        return stiffness
    # A plane that stops short of the roof is loaded only on the floors that it reaches.
    shares[mesh.storeys[present[-1]] + 1 :] = 0.0
    shears, matrix = storey_sums(shares)[mesh.storeys][present], matrix[np.ix_(present, present)]
    scale = np.sqrt(np.diag(matrix))
    if np.linalg.eigvalsh(matrix / np.outer(scale, scale))[0] > 1e-8:
        stiffness[present] = shears / np.linalg.solve(matrix, shears)
    if not (stiffness[present] > 0).all():
        raise ModelError(
            f"planes[{given.name!r}]: it cannot stand alone, so it has no storey stiffness to share by. "
            "Use the static analysis itself."
        )
    return stiffness
