"""An isolated building beside its fixed-base twin."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from osmodel.errors import UnsupportedError
from osmodel.isolation.guards import STILL, require_isolated, shaking
from osmodel.isolation.twin import twin_for
from osmodel.model.analyses import Analysis
from osmodel.model.model import Model
from osmodel.results.modal import ModalResult
from osmodel.results.result import ResponseResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_KINDS = (("drift_x", "drift_y"), ("shear_x", "shear_y"), ("ax", "ay"))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AgainstFixed:
    """One analysis of a building, with and without its isolators."""

    isolated: ResponseResult
    """The result of the model as given."""
    fixed: ResponseResult
    """The result of the twin, which is `fixed.model`."""

    @property
    def peaks(self) -> "pd.DataFrame":
        """Drifts, shears and accelerations by quantity and level: `isolated`, `fixed`, and their `ratio`.

        A direction in which neither building moves is left out. An isolation level has no fixed twin.
        """
        import pandas as pd

        isolated = self.isolated.levels
        fixed, blocks = self.fixed.levels.reindex(isolated.index), dict[str, pd.DataFrame]()
        for kind in _KINDS:
            pairs = {
                name: pd.DataFrame({"isolated": isolated[name], "fixed": fixed[name]})
                for name in kind
                if name in isolated
            }
            sizes = {name: np.nanmax(pair.abs(), initial=0.0) for name, pair in pairs.items()}
            blocks |= {name: pairs[name] for name in pairs if sizes[name] > STILL * max(sizes.values())}
        if not blocks:
            raise UnsupportedError("Neither building sways in this analysis. Give it a lateral load.")
        table = pd.concat(blocks, names=["quantity"]).dropna(how="all")
        return table.assign(ratio=table["isolated"] / table["fixed"].where(table["fixed"] != 0))

    def plot(self) -> "Figure":
        """Draw both buildings' drifts, shears and accelerations over the height."""
        from osmodel.report.isolation_plots import plot_against_fixed

        return plot_against_fixed(self)

    def __repr__(self) -> str:
        return f"{self.isolated.analysis.name}: isolated against fixed\n{self.peaks}"


def against_fixed(
    model: Model, analysis: "str | Analysis | None" = None, *, engine: str = "statespace"
) -> AgainstFixed:
    """Run an analysis on the model and on its `fixed_base` twin.

    The default is the model's first history under a record, or else its first spectrum analysis.
    """
    require_isolated(model)
    chosen = shaking(model, analysis)
    twin = twin_for(model, chosen)
    isolated = model.run(chosen, engine=engine)
    if isinstance(isolated, ModalResult):
        raise UnsupportedError(
            f"Analysis {chosen.name!r} has no drifts or shears. Name a history or a spectrum analysis; for "
            "the fixed-base periods, run fixed_base(model)."
        )
    return AgainstFixed(isolated=isolated, fixed=twin.run(chosen.name, engine=engine))
