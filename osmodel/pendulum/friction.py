"""The normal and friction forces of sliders, their centre, and the surface that bounds them (Aguiar, 8.6)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.isolation.guards import one_of
from osmodel.model.sliders import OneSurface
from osmodel.results.history import HistoryResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_TWIST = 1e-9
"""Of the sliding speed: a slower twist at the bearings is round-off, and counts as pure translation."""
_SLIDING = 0.1
_ONE_LINE = 1e-3
"""Forces whose spread across their main line is a smaller share fix only the offset across that line."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ShearTorque:
    """The friction of a layer, as `shear_x` and `shear_y` over `strength` and `torque` over `strength`·`arm`."""

    strength: float
    """ΣμW, at the fast friction and the static loads [force]."""
    arm: float
    """The mean distance of that strength from the level's centre of mass [length]."""
    center: tuple[float, float]
    """Its centroid from that centre: the nominal frictional eccentricity."""
    surface: pd.DataFrame
    """Points at which every bearing slides, by the heading of the translation and the share of twist [°]."""
    path: pd.DataFrame
    """The history's own friction. It passes the surface only where loads differ from the static ones."""

    def plot(self) -> "Figure":
        """Draw the path within the surface's outline, seen along each axis."""
        from osmodel.report.contact_plots import plot_shear_torque

        return plot_shear_torque(self.surface, self.path)


def normal_forces(result: HistoryResult) -> pd.DataFrame:
    """Return each bearing's force across its surface, in time. Only on a sphere is it not the axial force."""
    series = _bearing_series(result)
    curvature = np.array([device.value._curvature for device in result._mesh.isolators])
    x, y = curvature * series["ux"], curvature * series["uy"]
    return series["axial"] * np.sqrt((1 - x**2 - y**2).clip(lower=0)) + series["fx"] * x + series["fy"] * y


def friction_forces(result: HistoryResult) -> pd.DataFrame:
    """Return the friction of the lowest layer in time: `shear_x`, `shear_y`, and `torque` about its level's centre.

    It is each slider's force in plan, less the normal force's part of that.
    """
    _, sliders, (x, y) = _layer(result)
    series, normal = result.series("isolators"), normal_forces(result)[list(sliders)]
    # Only a sphere's restoring force follows its load.
    normal = pd.DataFrame(
        {n: normal[n] if d.value._curvature else 0 * normal[n] + d.load for n, d in sliders.items()}
    )
    curvature = np.array([1 / getattr(device.value, "radius", np.inf) for device in sliders.values()])
    fx, fy = (
        series[f"f{a}"][list(sliders)] - normal * curvature * series[f"u{a}"][list(sliders)] for a in "xy"
    )
    return pd.DataFrame({"shear_x": fx.sum(axis=1), "shear_y": fy.sum(axis=1), "torque": fy @ x - fx @ y})


def frictional_center(result: HistoryResult, *, instants: Literal["sliding", "all"] = "sliding") -> pd.Series:
    """Return the mean centre of the lowest layer's friction, `x` and `y` from its level's centre of mass.

    It fits torque = x·shear_y − y·shear_x at the instants when the layer stops twisting. That holds only while
    it is "sliding", at a tenth of its greatest speed or more; `instants` = "all" is the book's fit, which stuck
    bearings scatter. Shaking along one axis says nothing of the offset along it, which is then NaN.
    """
    level, _, arms = _layer(result)
    forces, series = friction_forces(result).to_numpy(), result.series()
    twist = (series["vrz"][level] * np.hypot(*arms).max()).to_numpy()
    speed = np.hypot(series["vx"][level].to_numpy(), series["vy"][level].to_numpy())
    slowest = _SLIDING if one_of("instants", instants, ("sliding", "all")) == "sliding" else 0.0
    counted = speed >= slowest * speed.max()
    still = counted & (np.abs(twist) <= _LEAST_TWIST * speed.max())
    twisting = counted & ~still
    turns = np.flatnonzero((twist[:-1] * twist[1:] < 0) & twisting[:-1] & twisting[1:])
    share = (twist[turns] / (twist[turns] - twist[turns + 1]))[:, None]
    shear_x, shear_y, torque = np.vstack(
        [forces[still], (1 - share) * forces[turns] + share * forces[turns + 1]]
    ).T
    levers = np.column_stack([shear_y, -shear_x])
    if np.count_nonzero(levers.any(axis=1)) < 3:
        raise UnsupportedError("The layer hardly ever moves without twisting. Give a longer history.")
    inverse = np.linalg.pinv(levers, rcond=_ONE_LINE)
    known = np.diag(inverse @ levers) > 1 - _ONE_LINE
    return pd.Series(np.where(known, inverse @ torque, np.nan), ["x", "y"])


def shear_torque(result: HistoryResult) -> ShearTorque:
    """Return the ultimate shear-torque surface of the lowest layer's friction, with the history's path."""
    _, sliders, (x, y) = _layer(result)
    strengths = np.array([d.load * d.value._coefficients(d.load)[1] for d in sliders.values()])
    strength = float(strengths.sum())
    if not strengths @ np.hypot(x, y):
        raise UnsupportedError("The layer's friction resists no torque, so it has no such surface.")
    shares = strengths / strength
    arm = float(shares @ np.hypot(x, y))
    index = pd.MultiIndex.from_product([range(0, 360, 5), range(-90, 91, 3)], names=["heading", "twist"])
    heading, twist = np.radians(index.to_frame().to_numpy().T)[..., None]
    place = x + 1j * y
    sliding = np.exp(1j * np.angle(np.cos(twist) * np.exp(1j * heading) + np.sin(twist) * 1j * place / arm))
    shear, torque = sliding @ shares, (place.conj() * sliding).imag @ shares / arm
    return ShearTorque(
        strength=strength,
        arm=arm,
        center=(float(shares @ x), float(shares @ y)),
        surface=pd.DataFrame({"shear_x": shear.real, "shear_y": shear.imag, "torque": torque}, index),
        path=friction_forces(result) / [strength, strength, strength * arm],
    )


def _bearing_series(result: HistoryResult) -> pd.DataFrame:
    if not isinstance(result, HistoryResult) or not result.model.isolators:
        raise UnsupportedError("Give the result of a history of a model that has isolators.")
    return result.series("isolators")


def _layer(result: HistoryResult) -> tuple[str, dict[int, Any], Floats]:
    """Return the lowest isolation level's name, its sliders by number, and their x and y from its centre."""
    _bearing_series(result)
    mesh = result._mesh
    level = min(mesh.nodes[device.upper].level for device in mesh.isolators)
    layer = {n: d for n, d in enumerate(mesh.isolators, start=1) if mesh.nodes[d.upper].level == level}
    if mesh.model.planar or not all(isinstance(device.value, OneSurface) for device in layer.values()):
        raise UnsupportedError(
            "Friction is told apart only in a layer of flat sliders and single pendulums, in a model that is "
            "not planar."
        )
    arms = mesh.points[[device.upper for device in layer.values()], :2] - mesh.points[level, :2]
    return mesh.floors[level].name, layer, arms.T
