"""The moment of a reinforced-concrete section against its curvature."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import InputError, UnsupportedError, suggest, warn
from osmodel.model.model import Model, require_model
from osmodel.model.units import Units
from osmodel.opensees.bending import bend
from osmodel.opensees.hinges import fibre_state
from osmodel.values import Name, Number, Value

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

STEPS = 400


class CurvePoint(NamedTuple):
    """A point of a section's curve."""

    curvature: float
    """In 1/length."""
    moment: float
    """In force·length."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MomentCurvature:
    """A section's curve under one axial force, in the model's units."""

    section: str
    """Its name in the model."""
    axial: float
    """The force, positive in compression."""
    units: Units
    """The model's."""
    curvature: Floats
    """At each point of the curve [1/length]."""
    moment: Floats
    """At each point [force·length]."""
    steel_strain: Floats
    """The greatest in any bar, of either sign."""
    core_strain: Floats
    """The compression at the edge of the core."""
    first_yield: CurvePoint | None
    """Where the first bar yields, if the curve gets there."""
    ultimate: CurvePoint | None
    """Where the core or a bar reaches its ultimate strain, if the curve gets there."""
    _gross_rigidity: float

    @property
    def cracked(self) -> float | None:
        """The secant E·I at first yield over the gross one: a value for the section's `cracked`."""
        point = self.first_yield
        return point.moment / point.curvature / self._gross_rigidity if point and point.curvature else None

    def moment_at(self, curvature: float) -> float:
        """Return the moment [force·length] at a curvature [1/length] within the curve."""
        order = np.argsort(self.curvature)
        if not self.curvature.min() - 1e-12 <= curvature <= self.curvature.max() + 1e-12:
            raise InputError(
                f"curvature: {curvature:g} is outside the curve, which ends at {self.curvature[-1]:.4g}."
            )
        return float(np.interp(curvature, self.curvature[order], self.moment[order]))

    def to_pandas(self) -> "pd.DataFrame":
        """Return a row for each point of the curve."""
        import pandas as pd

        names = ("curvature", "moment", "steel_strain", "core_strain")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def plot(self) -> "Figure":
        """Draw the curve, with first yield and the ultimate state."""
        from osmodel.report.capacity_plots import plot_moment_curvature

        return plot_moment_curvature(self)

    def __repr__(self) -> str:
        return f"<MomentCurvature of {self.section!r}: greatest moment {np.abs(self.moment).max():.5g}>"


class _Bending(Value):
    """The arguments of `moment_curvature`, to be checked as a model's keys are."""

    section: Name
    """One of the model's."""
    axial: Number
    """The compression [force]."""
    curvature: Number | None
    """Where the curve ends [1/length]. None is the ultimate state."""


def moment_curvature(
    model: Model,
    section: str,
    *,
    axial: float = 0.0,
    curvature: float | None = None,
    minor: bool = False,
    engine: str = "opensees",
) -> MomentCurvature:
    """Bend one of a model's fibre sections in OpenSees, under an `axial` compression [force].

    The curve runs to `curvature` [1/length], or else to the ultimate state. A positive one compresses a beam's
    top, and a negative one its bottom. `minor` bends the section across its depth. No other `engine` has fibres.
    """
    if engine != "opensees":
        raise UnsupportedError(f"engine: only 'opensees' has fibres, and {engine!r} has not.")
    require_model(model)
    asked = _Bending._parse({"section": section, "axial": axial, "curvature": curvature}, "moment_curvature")
    known = {name: listed for name, listed in model.sections.items() if listed.fibres}
    if asked.section not in known:
        raise InputError(f"There is no section {section!r} with fibres. {suggest(section, known)}")
    if asked.curvature == 0:
        raise InputError("curvature: is 0. Give the curvature at which the curve ends, or leave it out.")
    shape, way = known[asked.section], 2 if minor else 1
    material, fibres = model.materials[shape.material], shape.fibres
    assert fibres

    def bent(end: float) -> tuple[Floats, Floats, dict[str, Floats]]:
        rows = bend(shape, material, asked.axial, np.linspace(0.0, end, STEPS + 1), way)
        return rows[:, 4 + way], rows[:, way], fibre_state(shape, rows[:, 4:])

    end = asked.curvature
    if end is None:
        # No curvature beyond this leaves both the core and the bars within their ultimate strains.
        strain = fibres.steel.ultimate_strain + (fibres.core or fibres.concrete).ultimate_strain
        curvatures, moments, state = bent(1.01 * strain / np.ptp(shape.bar_points, axis=0)[way - 1])
        reached = _reaching(state["capacity_used"], curvatures, moments)
        end = 1.02 * reached.curvature if reached else 2 * curvatures[-1]
    curvatures, moments, state = bent(end)
    if len(curvatures) <= STEPS:
        warn(
            f"The curve of section {asked.section!r} stops at a curvature of {curvatures[-1]:.4g}: beyond it, "
            f"OpenSees finds no equilibrium under the axial force of {asked.axial:g}."
        )
    return MomentCurvature(
        section=asked.section,
        axial=asked.axial,
        units=model.units,
        curvature=curvatures,
        moment=moments,
        steel_strain=state["steel_strain"],
        core_strain=state["core_strain"],
        first_yield=_reaching(state["ductility"], curvatures, moments),
        ultimate=_reaching(state["capacity_used"], curvatures, moments),
        _gross_rigidity=material.E * (shape.minor_inertia if minor else shape.inertia) / shape._elastic_share,
    )


def _reaching(ratio: Floats, curvatures: Floats, moments: Floats) -> CurvePoint | None:
    """Return where a ratio first reaches 1."""
    if ratio.max() < 1:
        return None
    beyond = int(np.argmax(ratio >= 1))
    step = slice(max(beyond - 1, 0), beyond + 1)
    return CurvePoint(*(float(np.interp(1.0, ratio[step], values[step])) for values in (curvatures, moments)))
