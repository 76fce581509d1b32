"""Every simplified method against an engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from osmodel.codes.damping import DampingRule
from osmodel.errors import ConvergenceError, InputError, noting_warnings, warn
from osmodel.isolation.estimates import METHODS, Method, SimplifiedResponse, estimate, prepared
from osmodel.isolation.gauges import movement, peak_figures
from osmodel.isolation.guards import STILL, one_of
from osmodel.isolation.relative import RelativeMatrices
from osmodel.model.analyses import Analysis
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.model import Model
from osmodel.results.result import ResponseResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MethodComparison:
    """The simplified methods beside an engine's solution of the coupled equations."""

    result: ResponseResult
    """The engine's."""
    estimates: dict[str, SimplifiedResponse]
    """By method. An iteration that did not settle is missing, and `warnings` says so."""
    warnings: tuple[str, ...]
    """What the methods and the engine warned of."""
    _system: RelativeMatrices

    @property
    def period_ratio(self) -> float:
        """The fixed-base period over the isolation period."""
        return self._system.fixed_period / self._system.isolation_period

    @property
    def peaks(self) -> "pd.DataFrame":
        """`SimplifiedResponse.peaks` of the engine and of each method, without what stays still."""
        import pandas as pd

        exact = peak_figures(self._system, movement(self.result))
        columns = {self.result.engine: exact} | {name: found.peaks for name, found in self.estimates.items()}
        return pd.DataFrame(columns)[self._moves(exact)]

    @property
    def errors(self) -> "pd.DataFrame":
        """Each method's peak over the engine's, less one: a negative error is on the unsafe side."""
        peaks = self.peaks
        return peaks.iloc[:, 1:].div(peaks.iloc[:, 0], axis=0) - 1

    def plot(self) -> "Figure":
        """Draw each method's worst errors, by quantity."""
        from osmodel.report.isolation_plots import plot_method_errors

        return plot_method_errors(self)

    def _moves(self, peaks: "pd.Series") -> "pd.Series":
        floor = self._system._mesh.floors[-1]
        quantities = peaks.index.get_level_values("quantity")
        sizes = peaks * np.where(quantities == "rz", np.sqrt(floor.inertia / floor.mass), 1.0)
        kinds = [name[:5] if name.startswith(("drift", "shear")) else "length" for name in quantities]
        return sizes > STILL * sizes.groupby(kinds).transform("max")

    def __repr__(self) -> str:
        errors = (100 * self.errors).to_string(float_format="{:+.1f}".format, na_rep="-")
        return (
            f"Errors against {self.result.engine} [%], at a period ratio of {self.period_ratio:.2f}\n{errors}"
        )


def compare_methods(
    model: Model,
    analysis: "str | Analysis | None" = None,
    *,
    methods: Sequence[Method] | None = None,
    engine: str = "statespace",
    damping_rule: DampingRule | None = "aguiar",
) -> MethodComparison:
    """Run the simplified methods and an engine on a linear isolated model, and tabulate the errors.

    The default is every method for a history, and "modal_spectral" for a spectrum analysis. `damping_rule` is
    as in `simplified_response`.
    """
    with noting_warnings() as heard:
        system, chosen = prepared(model, analysis)
        if methods is None:
            methods = ["modal_spectral"] if isinstance(chosen, Spectral) else METHODS
        names = [
            one_of("method", name, METHODS) for name in ([methods] if isinstance(methods, str) else methods)
        ]
        if not names:
            raise InputError(f"methods is empty. Choose from {', '.join(map(repr, METHODS))}.")
        estimates: dict[str, SimplifiedResponse] = {}
        for name in names:
            try:
                estimates[name] = estimate(system, chosen, name, damping_rule=damping_rule)
            except ConvergenceError as fault:
                if len(names) == 1:
                    raise
                warn(str(fault))
        result = model.run(chosen, engine=engine)
    return MethodComparison(result=result, estimates=estimates, warnings=tuple(heard), _system=system)
