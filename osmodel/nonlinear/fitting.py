"""Bilinear storey springs, fitted to a pushover."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import InputError, ModelError, UnsupportedError, warn
from osmodel.mesh.devices import standing_on
from osmodel.mesh.mesh import Mesh
from osmodel.model.model import Model
from osmodel.model.planes import Springs
from osmodel.results.pushover import PushoverResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

POINTS = 400
"""At even drifts along a storey's curve."""
LEAST_HARDENING = 1e-4
"""A storey without any would leave its drift undetermined."""
STRAIGHT = 0.01
"""A storey that one line fits within this share of its greatest shear has not yielded."""
POOR = 0.05
"""The misfit beyond which a fit warns."""


class _Law(NamedTuple):
    stiffness: float
    yield_force: float
    """NaN for a storey that stays elastic."""
    hardening: float
    misfit: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpringFit:
    """A model on storey springs, and how well it follows the pushover that it was fitted to.

    A misfit is the root-mean-square difference in shear, as a share of the greatest shear.
    """

    model: Model
    """Planar along the push. Both engines run it."""
    original: PushoverResult
    """The pushover that it was fitted to."""
    fitted: PushoverResult
    """The same push, run on `model`."""
    _laws: dict[str, _Law]

    @property
    def storeys(self) -> "pd.DataFrame":
        """A row a storey: its spring's `stiffness` [force/length], `yield_force`, `hardening` and `misfit`.

        One that did not yield has NaN for its yield force and its hardening.
        """
        import pandas as pd

        return pd.DataFrame(self._laws.values(), pd.Index(self._laws, name="storey"))

    @property
    def misfit(self) -> float:
        """That of the whole capacity curve. Where the springs' own curve stops short, its shear counts as 0."""
        wanted = self.original.curve.base_shear
        return _misfit(
            self.fitted.curve.base_shear.reindex(wanted.index, fill_value=0).to_numpy(), wanted.to_numpy()
        )

    def plot(self) -> "Figure":
        """Draw the capacity curve and each storey's, of the members and of the springs."""
        from osmodel.report.capacity_plots import plot_fit

        return plot_fit(self)

    def __repr__(self) -> str:
        return f"<SpringFit of {len(self._laws)} storeys: the capacity curve within {self.misfit:.1%}>"


def fit_springs(pushover: PushoverResult) -> SpringFit:
    """Fit a bilinear spring to each storey's shear and drift in a pushover, by least squares.

    The levels, bearings, dampers and damping stay. P-delta is taken out of the curves, and comes back as the
    model's `p_delta`. The springs hold for that load pattern, and for drifts within those of the push.
    """
    if not isinstance(pushover, PushoverResult):
        raise InputError(f"fit_springs takes the result of a pushover, not {pushover!r:.60}.")
    mesh, source, analysis = pushover._mesh, pushover.model, pushover.analysis
    if not mesh.storeys:
        raise InputError("fit_springs: the model has no storey with members, so there is nothing to fit.")
    if any(floor.isolated for floor in mesh.floors[1:]) and source.vertical:
        raise UnsupportedError(
            "fit_springs: storey springs cannot take the moments of bearings that stand on them."
        )
    if analysis.direction == "y" and (source.dampers or source.stops):
        raise UnsupportedError(
            "fit_springs: dampers and stops cannot be turned to lie along X. Remove them first."
        )
    p_delta = source.p_delta or any(member.p_delta for member in mesh.members)
    curves, sign, laws = pushover.storeys, np.sign(analysis.displacement), {}
    for name, level in zip(source.storeys, mesh.storeys, strict=True):
        drift, shear = (sign * curves[quantity][name].to_numpy() for quantity in ("drift", "shear"))
        leaning = p_delta * source.units.gravity * standing_on(mesh, level, mesh.isolators).mass
        laws[name] = _fit(name, drift * mesh.floors[level].height, shear + leaning * drift)
    model = _on_springs(mesh, laws, p_delta=p_delta, along_x=analysis.direction == "x")
    again = model.run(analysis.replace(direction="x", pattern=tuple(pushover.pattern.tolist())))
    fit = SpringFit(model=model, original=pushover, fitted=again, _laws=laws)
    _warn_of_doubts(fit)
    return fit


def _misfit(found: Floats, wanted: Floats) -> float:
    return float(np.sqrt(np.mean((found - wanted) ** 2)) / np.abs(wanted).max())


def _fit(name: str, drift: Floats, shear: Floats) -> _Law:
    """Fit the part of a storey's curve on which it goes further than before."""
    from scipy.optimize import minimize_scalar, nnls

    onward = drift >= np.maximum.accumulate(drift)
    if drift.max() <= 0 or shear[onward].max() <= 1e-9 * np.abs(shear).max():
        raise InputError(f"fit_springs: the push does not load storey {name!r}. Give a 'pattern' that does.")
    reach, most = drift.max(), shear[onward].max()
    x = np.linspace(0.0, 1.0, POINTS + 1)
    y = np.interp(x, drift[onward] / reach, shear[onward] / most)
    slope = x @ y / (x @ x)
    if (straight := _misfit(slope * x, y)) <= STRAIGHT:
        return _Law(slope * most / reach, np.nan, np.nan, straight)

    def parts(corner: float) -> tuple[Floats, float]:
        """Return the slopes of an elastic-plastic spring and of a linear one beside it, and their misfit."""
        shapes = np.c_[np.minimum(x, corner), x]
        slopes = nnls(shapes, y)[0]
        return slopes, _misfit(shapes @ slopes, y)

    near = min(x[1:-1], key=lambda corner: parts(corner)[1])
    bounds = max(near - x[1], x[1] / 10), near + x[1]
    corner = minimize_scalar(lambda at: parts(at)[1], bounds=bounds, options={"xatol": 1e-9}).x
    (plastic, linear), misfit = parts(corner)
    if not plastic:
        return _Law(slope * most / reach, np.nan, np.nan, straight)
    first = plastic + linear
    return _Law(first * most / reach, first * corner * most, max(linear / first, LEAST_HARDENING), misfit)


def _on_springs(mesh: Mesh, laws: dict[str, _Law], *, p_delta: bool, along_x: bool) -> Model:
    """Return the model with a plane for each storey, since each has its own hardening."""
    source, planes = mesh.model, []
    for name, law in laws.items():
        plane = Springs(
            name=f"storey {name}", stiffness=tuple(law.stiffness * (other == name) for other in laws)
        )
        if not np.isnan(law.yield_force):
            plane = plane.replace(yield_force=(law.yield_force,) * len(laws), hardening=law.hardening)
        planes.append(plane)
    # The columns go, so the bearings that stood at them are listed by their points.
    places = iter(mesh.isolators)
    at_columns = len(mesh.isolators) - sum(
        len(group.at) for group in source.isolators if group.at != "columns"
    )
    groups = sum(group.at == "columns" for group in source.isolators)
    if groups > 1:
        raise UnsupportedError(
            "fit_springs: several groups of isolators are at 'columns'. List their points."
        )
    isolators = []
    for group in source.isolators:
        own = [next(places) for _ in range(at_columns if group.at == "columns" else len(group.at))]
        isolators.append(group.replace(at=[mesh.nodes[device.upper].plan for device in own]))
    gone = dict.fromkeys(("beams", "members", "loads", "analyses"), ()) | dict.fromkeys(
        ("grid", "vertical", "design")
    )
    model = source.replace(
        **gone, materials={}, sections={}, planar=True, p_delta=p_delta, planes=planes, isolators=isolators
    )
    for analysis in source.analyses if along_x else ():
        if analysis.type in ("modal", "history", "pushover"):
            with suppress(ModelError):
                model = model.replace(analyses=(*model.analyses, analysis))
    return model


def _warn_of_doubts(fit: SpringFit) -> None:
    if fit.model.damping.modes and not fit.original.model.planar:
        warn(
            "damping.modes: on the springs they count only the modes along the push. Check that they still suit."
        )
    if elastic := [repr(name) for name, law in fit._laws.items() if np.isnan(law.yield_force)]:
        warn(
            f"The push does not yield storey {', '.join(elastic)}, so its spring is elastic, and right only up to "
            "the shear that it reached. Push further, or with another pattern."
        )
    misfits = {f"storey {name!r}": law.misfit for name, law in fit._laws.items()} | {
        "the capacity curve": fit.misfit
    }
    worst = max(misfits, key=misfits.__getitem__)
    if misfits[worst] > POOR:
        warn(
            f"Bilinear springs miss {worst} by {misfits[worst]:.0%} of its greatest shear. See the fit's plot."
        )
