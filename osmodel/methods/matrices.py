"""The matrices of planes and of the building, and the centres that follow from them."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from osmodel.analyses.linear import LinearBuilding, acting, distribution, line_of_action, storey_sums
from osmodel.analyses.run import running
from osmodel.arrays import Floats
from osmodel.errors import InputError, suggest
from osmodel.mesh.build import build_mesh
from osmodel.mesh.mesh import Mesh
from osmodel.model.analyses.modal import Modal
from osmodel.model.model import Model, require_model
from osmodel.values import Point, Value, any_case

_Order = Literal["level", "direction"]


class Coordinates(Value):
    """The freedoms in which a matrix is written."""

    order: Annotated[_Order, any_case(_Order)] = "level"
    origin: Point | None = None
    clockwise: bool = False


def lateral_stiffness(model: Model, plane: str, *, engine: str = "statespace") -> pd.DataFrame:
    """Return a plane's lateral matrix, with its joints condensed out: a row a storey, from the bottom up.

    It acts on motion relative to whatever the plane stands on, as a plane of type "matrix" does.
    """
    index = plane_index(model, plane)
    return lateral_table(linear_building(model, engine, None), index)


def lateral_table(building: LinearBuilding, plane: int) -> pd.DataFrame:
    """Return `lateral_stiffness` for a building that is linearised already."""
    storeys = np.array(building.mesh.storeys)
    drifts = np.eye(len(storeys)) - (storeys[:, None] == storeys + 1)
    names = pd.Index(building.mesh.model.storeys, name="level")
    return pd.DataFrame(drifts.T @ building.shear_per_drift(plane) @ drifts, names, names)


def stiffness_matrix(
    model: Model,
    *,
    order: _Order = "level",
    origin: Sequence[float] | None = None,
    clockwise: bool = False,
    displacement: float | None = None,
    engine: str = "statespace",
) -> pd.DataFrame:
    """Return the building's K on each level's ux, uy and rz.

    `order` is "level" (x1, y1, θ1, x2 ...) or "direction" (x1, x2 ... y1 ...). The freedoms are at `origin`,
    a point in plan, or else at each level's centre of mass. `clockwise` turns the sign of every rotation.
    Nonlinear bearings count as in a modal analysis with that `displacement`.
    """
    coordinates = _coordinates(order, origin, clockwise, "stiffness_matrix")
    building = linear_building(model, engine, displacement)
    return expressed(building.mesh, building.stiffness, coordinates)


def mass_matrix(
    model: Model, *, order: _Order = "level", origin: Sequence[float] | None = None, clockwise: bool = False
) -> pd.DataFrame:
    """Return the building's M, in the coordinates that `stiffness_matrix` has for the same options."""
    coordinates = _coordinates(order, origin, clockwise, "mass_matrix")
    require_model(model)
    model.analysis(Modal())
    mesh = build_mesh(model)
    diagonal = np.ravel([(floor.mass, floor.mass, floor.inertia) for floor in mesh.floors])
    return expressed(mesh, np.diag(diagonal), coordinates)


def centers(model: Model, *, displacement: float | None = None, engine: str = "statespace") -> pd.DataFrame:
    """Return a row a level: its centre of mass, and the centres and the stiffness of the storey beneath.

    The floors are pushed in proportion to weight times height (weight alone if the building is isolated)
    while none may turn. A storey's shear then acts at `load_x`, `load_y` and is resisted at `rigidity_x`,
    `rigidity_y`; the eccentricity is the first less the second. `stiffness_x` and `stiffness_y` are that
    shear over the drift, and `torsional_stiffness` is torque over twist under torques in the same proportion.
    For one storey, or planes of springs, these are ΣR·x/ΣR, ΣR and ΣR·d², whatever the loads.
    """
    return center_table(linear_building(model, engine, displacement))


def center_table(building: LinearBuilding) -> pd.DataFrame:
    """Return `centers` for a building that is linearised already."""
    mesh, model, shares = building.mesh, building.mesh.model, distribution(building.mesh)
    totals, found = storey_sums(shares), dict[str, Floats]()
    for axis, name in enumerate("x" if model.planar else "xy"):
        loads, across = acting(shares, axis), "yx"[axis]
        found[f"stiffness_{name}"] = totals / np.diff(building.untwisted(loads)[:, axis, 0], prepend=0.0)
        if not model.planar:
            found[f"center_{across}"] = mesh.points[: len(shares), 1 - axis]
            found[f"load_{across}"] = load = line_of_action(mesh, loads, axis)
            found[f"rigidity_{across}"] = rigidity = building.resistance_line(shares, axis)
            found[f"eccentricity_{across}"] = load - rigidity
    if not model.planar:
        twist = building.shapes[:, 2] @ building.amplitudes(acting(shares, 2))[:, 0]
        found["torsional_stiffness"] = totals / np.diff(twist, prepend=0.0)
    kinds = ("center", "load", "rigidity", "eccentricity", "stiffness")
    order = [*(f"{kind}_{axis}" for kind in kinds for axis in "xy"), "torsional_stiffness"]
    names = pd.Index([floor.name for floor in mesh.floors], name="level")
    return pd.DataFrame({key: found[key] for key in order if key in found}, names)


def plane_index(model: Model, plane: str) -> int:
    """Return the place of a named plane among the model's."""
    require_model(model)
    names = [listed.name for listed in model.planes]
    if str(plane) not in names:
        raise InputError(f"There is no plane {plane!r}. {suggest(plane, names)}")
    return names.index(str(plane))


def linear_building(model: Model, engine: str, displacement: float | None) -> LinearBuilding:
    """Return the building as an engine linearises it."""
    require_model(model)
    model.analysis(Modal(displacement=displacement))
    with running(model, engine) as runner:
        return LinearBuilding(runner.mesh, runner.engine.modes(displacement))


def _coordinates(order: _Order, origin: Sequence[float] | None, clockwise: bool, caller: str) -> Coordinates:
    return Coordinates._parse({"order": order, "origin": origin, "clockwise": clockwise}, caller)


def expressed(mesh: Mesh, matrix: Floats, coordinates: Coordinates) -> pd.DataFrame:
    """Return a matrix on three freedoms at each centre of mass in other coordinates."""
    count = len(mesh.floors)
    to_centers = np.eye(3 * count)
    if coordinates.origin is not None:
        for level, (x, y) in enumerate(mesh.points[:count, :2] - coordinates.origin):
            to_centers[3 * level : 3 * level + 2, 3 * level + 2] = -y, x
    if coordinates.clockwise:
        to_centers[:, 2::3] *= -1
    own, places = mesh.plan_freedoms
    order = np.argsort(places % 3 if coordinates.order == "direction" else places, kind="stable")
    labels = pd.MultiIndex.from_tuples(
        [mesh.labels[index] for index in own[order]], names=["level", "freedom"]
    )
    chosen = to_centers[:, places[order]]
    return pd.DataFrame(chosen.T @ matrix @ chosen + 0.0, labels, labels)
