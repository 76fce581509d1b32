"""The result of a pushover."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from osmodel.arrays import Floats
from osmodel.results.quantities import signals
from osmodel.results.response import Response
from osmodel.results.result import ResponseResult, plain

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PushoverResult(ResponseResult):
    """The capacity curve. The tables of every result hold its last point, with gravity in the forces."""

    stopped: str | None
    """Why the curve ends short of the displacement that was asked for; None if it gets there."""
    pattern: Floats
    """Each level's share of the base shear."""
    _response: Response
    _ductility: Floats
    _level: int

    @property
    def curve(self) -> "pd.DataFrame":
        """A row a step: the led level's `displacement`, the `base_shear`, and the members' greatest `ductility`."""
        import pandas as pd

        return pd.DataFrame(self._curve()).rename_axis("step")

    @property
    def storeys(self) -> "pd.DataFrame":
        """A row a step, with each storey's `drift` ratio and `shear` along the push: `storeys["shear"]["1"]`."""
        import pandas as pd

        found, own = signals(self._mesh, self._response), self._mesh.storeys
        blocks = {
            name: pd.DataFrame(
                found["levels", f"{name}_{self.analysis.direction}"][own].T, columns=self.model.storeys
            )
            for name in ("drift", "shear")
        }
        return pd.concat(blocks, axis=1, names=["quantity", "storey"]).rename_axis("step")

    def tables(self) -> dict[str, "pd.DataFrame"]:
        curve = self.curve
        shown = {*curve.index[:: max(len(curve) // 10, 1)], curve.index[-1], curve.base_shear.abs().idxmax()}
        return {"curve": curve.loc[sorted(shown)]} | super().tables()

    def to_dict(self) -> dict[str, Any]:
        curve = {name: plain(values) for name, values in self._curve().items()}
        return super().to_dict() | {"stopped": self.stopped, "pattern": plain(self.pattern), "curve": curve}

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        storeys = {"storeys": self.storeys} if self.model.storeys else {}
        return super()._saved_tables() | {"curve": self.curve} | storeys

    def _curve(self) -> dict[str, Floats]:
        axis, response = "xy".index(self.analysis.direction), self._response
        return {
            "displacement": self._mesh.by_level(response.motion)[self._level, axis],
            "base_shear": response.storey_shear[0, axis],
        } | ({} if response.hinges is None else {"ductility": self._ductility})
