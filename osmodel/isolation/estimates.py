"""One simplified method, run on a model."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, get_args

from osmodel.analyses.excitation import excite
from osmodel.arrays import Floats
from osmodel.codes.damping import DampingRule
from osmodel.dynamics import checks
from osmodel.errors import InputError, UnsupportedError, noting_warnings, warn
from osmodel.isolation import stepping
from osmodel.isolation.gauges import Movement, peak_figures
from osmodel.isolation.guards import PERIOD_RATIO_LIMIT, ground_shaking, is_plain, one_of, require_isolated
from osmodel.isolation.relative import RelativeMatrices, freedom_index, relative_matrices
from osmodel.isolation.spectral import modal_spectral
from osmodel.mesh.build import build_mesh
from osmodel.model import limits
from osmodel.model.analyses import Analysis
from osmodel.model.analyses.history import History
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.model import Model

if TYPE_CHECKING:
    import pandas as pd

Method = Literal["pan_kelly", "quasi_static", "corrected_mass", "staggered", "modal_spectral"]
METHODS: tuple[Method, ...] = get_args(Method)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimplifiedResponse:
    """What a simplified method gives, in the coordinates of `relative_matrices` and the model's units."""

    method: Method
    """The method's name."""
    warnings: tuple[str, ...]
    """What it warned of."""
    _system: RelativeMatrices
    _passes: list[Movement]
    _time: Floats | None = None
    _by_mode: dict[str, Floats] = field(default_factory=dict)

    @property
    def peaks(self) -> "pd.Series":
        """Peaks by quantity and place. A rigid superstructure has none of its own.

        `ux`, `uy` and `rz` are the relative coordinates, `isolator_displacement` is the largest resultant
        in a layer, and `plane_top` is each plane's displacement at the top level. Shears include damping.
        """
        return peak_figures(self._system, self._passes[-1], rigid=self.method == "pan_kelly")

    @property
    def passes(self) -> "pd.DataFrame":
        """`peaks` after each pass of the staggered iteration. Any other method makes one pass."""
        import pandas as pd

        earlier = [peak_figures(self._system, moved) for moved in self._passes[:-1]]
        return pd.concat(dict(enumerate([*earlier, self.peaks], start=1)), axis=1, names=["pass"])

    @property
    def modes(self) -> "pd.DataFrame":
        """For "modal_spectral": the rigid body's periods, damping ratios and reduced ordinates [g]."""
        import pandas as pd

        if not self._by_mode:
            raise UnsupportedError(f"The method {self.method!r} uses no modes. Read its series().")
        return pd.DataFrame(self._by_mode, pd.RangeIndex(1, len(self._by_mode["period"]) + 1, name="mode"))

    def series(self) -> "pd.DataFrame":
        """Return the relative coordinates in time: `response.series()["roof", "ux"]`."""
        import pandas as pd

        if self._time is None:
            raise UnsupportedError("The modal-spectral method gives no time series. Read its peaks.")
        time = pd.Index(self._time, name="time")
        return pd.DataFrame(self._passes[-1].displacement.T, time, freedom_index(self._system._mesh))

    def __repr__(self) -> str:
        return f"{self.method}\n{self.peaks.to_string()}"


def simplified_response(
    model: Model,
    analysis: "str | Analysis | None" = None,
    *,
    method: Method,
    substeps: int | None = None,
    passes: int | None = None,
    damping_rule: DampingRule | None = "aguiar",
) -> SimplifiedResponse:
    """Run a simplified method on a linear isolated model, under the record or the spectrum of an analysis.

    "corrected_mass" and "staggered" take `substeps` in each step of the record; the default draws the
    shortest mode. "staggered" makes `passes`, or as many as it needs. "modal_spectral" scales a record's 5 %
    spectrum by `damping_rule`, or with None takes its spectrum at each mode's damping; a spectrum analysis
    keeps its own rule and combination.
    """
    system, chosen = prepared(model, analysis)
    return estimate(system, chosen, method, substeps=substeps, passes=passes, damping_rule=damping_rule)


def prepared(model: Model, analysis: "str | Analysis | None") -> tuple[RelativeMatrices, History | Spectral]:
    """Return the matrices and the analysis, or refuse what the methods cannot stand for."""
    require_isolated(model)
    chosen = ground_shaking(model, analysis)
    if model.vertical or not is_plain(build_mesh(model)):
        raise UnsupportedError(
            "The simplified methods need a linear model: elastomeric bearings, and dampers that are plain "
            "springs and dashpots. Replace the others by their secant stiffness and equivalent damping, and "
            "remove any 'stops', 'yield_force', 'fibres', 'hinges', members' 'p_delta' and 'vertical'."
        )
    return relative_matrices(model), chosen


def estimate(
    system: RelativeMatrices,
    analysis: History | Spectral,
    method: Method,
    *,
    substeps: int | None = None,
    passes: int | None = None,
    damping_rule: DampingRule | None = "aguiar",
) -> SimplifiedResponse:
    """Run one method on matrices that are ready."""
    method, split, mesh = one_of("method", method, METHODS), stepping.Split(system), system._mesh
    for name, count, most in (
        ("substeps", substeps, limits.SUBSTEPS),
        ("passes", passes, stepping.MOST_PASSES),
    ):
        if count is not None:
            checks.ordinal(name, count, most)
    with noting_warnings() as heard:
        source = analysis if isinstance(analysis, Spectral) else excite(mesh, analysis)
        if not (isinstance(source, Spectral) or source.ground.any()):
            raise InputError(f"Analysis {analysis.name!r} does not shake the ground. Check its 'scale'.")
        ratio = system.fixed_period / system.isolation_period
        if ratio > PERIOD_RATIO_LIMIT and method != "staggered":
            warn(
                f"The fixed-base period is {ratio:.2f} of the isolation period. Above {PERIOD_RATIO_LIMIT} "
                "the methods that move the base as under a rigid body (all but 'staggered') are out of "
                "their range, and can fall well short of the coupled solution."
            )
        details: dict[str, Any]
        if method == "modal_spectral":
            moved, by_mode = modal_spectral(split, mesh.model, source, damping_rule)
            found, details = [moved], {"_by_mode": by_mode}
        elif isinstance(source, Spectral):
            raise UnsupportedError(
                f"The method {method!r} steps through a record. Name a history, or use 'modal_spectral'."
            )
        else:
            details = {"_time": source.time}
            if method == "pan_kelly" or not ratio:
                found = [stepping.pan_kelly(split, source)]
            elif method == "quasi_static":
                found = [stepping.quasi_static(split, source)]
            elif method == "corrected_mass":
                found = [stepping.corrected_mass(split, source, substeps)]
            else:
                found = stepping.staggered(split, source, substeps, passes)
    return SimplifiedResponse(method=method, warnings=tuple(heard), _system=system, _passes=found, **details)
