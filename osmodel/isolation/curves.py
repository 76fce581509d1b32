"""Families of curves, as a table and a plot."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ResponseCurves:
    """Quantities of a response over one variable, each as a family of curves."""

    _table: "pd.DataFrame"
    _variable: str
    _quantities: dict[str, str]
    """The axis label of each quantity."""
    _logarithmic: bool = False

    def to_pandas(self) -> "pd.DataFrame":
        """Return a row for each value of the variable. Columns go by quantity, then by curve."""
        return self._table.copy()

    def plot(self) -> "Figure":
        """Draw a panel for each quantity."""
        from osmodel.report.isolation_plots import plot_curves

        return plot_curves(self)

    def __repr__(self) -> str:
        return repr(self._table)
