"""The result of a design."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from osmodel.design.calculation import Calculation
from osmodel.model.model import Model
from osmodel.motions.suites import ScaledSuite
from osmodel.results.history import HistoryResult
from osmodel.results.result import plain

if TYPE_CHECKING:
    import pandas as pd

    from osmodel.checking import CrossCheck

_SCHEDULE = {
    "R": "radius",
    "μ": "friction",
    "D_dish": "dish_diameter",
    "D_slider": "slider_diameter",
    "D_r": "diameter",
    "D_l": "inner_diameter",
    "n": "layers",
    "t": "layer_thickness",
    "t_s": "shim_thickness",
    "H": "height_with_shims",
    "G": "shear_modulus",
    "Q_d": "strength",
    "k_d": "post_yield_stiffness",
    "D_y": "yield_displacement",
    "D_max": "greatest_displacement",
    "P": "load",
    "P_max": "greatest_load",
    "P_min": "least_load",
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DesignResult(Calculation):
    """A structure on its bearings, with the calculation that led to them."""

    model: Model
    """The designed model, with nominal properties. It runs on either engine."""
    suite: ScaledSuite | None
    """The scaled records, if the design has histories."""
    governing_run: HistoryResult | None
    """The history that moves a bearing furthest, with its own bound and eccentricity in its `model`."""
    cross_check: "CrossCheck | None"
    """That run on both engines, if it was asked for."""
    _given: Model

    @property
    def schedule(self) -> "pd.DataFrame":
        """A row for each size of bearing: its count, dimensions, nominal properties and demands.

        The columns are the keys of a bearing, its `Details` and its `Duty`.
        """
        return self.table("schedule").rename(columns=_SCHEDULE).set_index("name")

    def to_dict(self) -> dict[str, Any]:
        """Return the calculation as plain JSON data, with the schedule, the bearings and any cross-check."""
        rows = self.schedule.to_dict("index")
        return super().to_dict() | {
            "schedule": {name: {key: plain(cell) for key, cell in row.items()} for name, row in rows.items()},
            "bearings": self.model.to_dict()["bearings"],
            "cross_check": self.cross_check.to_dict() if self.cross_check is not None else None,
        }
