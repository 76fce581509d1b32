"""The normalised storey: how eccentricity and torsional stiffness share the motion between two edges."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from osmodel.constants import STANDARD_GRAVITY
from osmodel.dynamics import checks
from osmodel.errors import InputError, UnsupportedError
from osmodel.isolation.curves import ResponseCurves
from osmodel.isolation.estimates import simplified_response
from osmodel.isolation.gauges import movement
from osmodel.isolation.guards import STILL, AnyComponent, one_of, read_component
from osmodel.model.analyses.history import History
from osmodel.model.model import Model
from osmodel.values import Fraction, NonNegative, Number, Positive, Value

if TYPE_CHECKING:
    import pandas as pd

WIDTH, HEIGHT, MASS = 10.0, 3.0, 100.0
"""In m and t. No ratio, and no displacement of an edge, depends on them."""

_Method = Literal["exact", "quasi_static", "corrected_mass"]
_Part = Literal["storey", "base"]
_PLACES = {"flexible_edge": "Flexible edge", "center": "Centre", "stiff_edge": "Stiff edge"}


class _Eccentric(Value):
    period: Positive
    """Along Y, if it did not twist [s]."""
    frequency_ratio: Positive
    """Ω: the torsional frequency, from the stiffness about the centre of rigidity, over that along Y."""
    cross_eccentricity: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    """The centre of rigidity's y, over the width along X."""

    def _lines(self, aspect: float, eccentricity: float) -> list[tuple[float, float]]:
        """Return two points at which equal springs along Y give this eccentricity and frequency ratio."""
        arm = self.frequency_ratio * math.sqrt((1 + aspect**2) / 12)
        return [(WIDTH * (eccentricity + side), WIDTH * self.cross_eccentricity) for side in (-arm, arm)]


class TorsionalBase(_Eccentric):
    """Bearings beneath a `TorsionalStorey`. Its frequencies are those of the rigid building on them."""

    eccentricity: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    """Of their centre of rigidity, over the width; positive towards the storey's stiff edge."""
    damping: Fraction = 0.15
    """The fraction of critical, in each of the three modes of that rigid body."""
    mass_ratio: Annotated[Positive, Field(lt=1)] = 0.9
    """The storey's mass over that of the storey and the base together."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TorsionalResponse:
    """The motion of the storey over its base, and of that base over the ground, along the shaking [m]."""

    symmetric: "pd.Series"
    """The peak of the "storey", and of any "base", with no eccentricity anywhere."""
    _series: "pd.DataFrame"

    def series(self) -> "pd.DataFrame":
        """Return the histories by part, then by edge or centre. `twist` is the rotation times the width."""
        return self._series.copy()

    @property
    def summary(self) -> "pd.DataFrame":
        """Peaks over `symmetric`, and the correlation of sway and twist: NaN where nothing twists."""
        import pandas as pd

        rows = {}
        for part, reference in self.symmetric.items():
            series = self._series[part]
            peaks = series.abs().max() / reference
            together = series["center"].corr(series["twist"]) if peaks["twist"] > STILL else np.nan
            rows[part] = {place: peaks[place] for place in _PLACES} | {"correlation": together}
        return pd.DataFrame.from_dict(rows, orient="index")

    def __repr__(self) -> str:
        return repr(self.summary)


class TorsionalStorey(_Eccentric):
    """One rectangular storey of uniform mass, shaken along Y, on a fixed or an isolated base."""

    eccentricity: Annotated[NonNegative, Field(le=1)]
    """From the centre of mass to that of rigidity, over the width along X. It points to the stiff edge."""
    aspect: Positive = 1.0
    """α: the length along Y over the width along X."""
    damping: Fraction = 0.05
    """The fraction of critical, in each fixed-base mode."""
    cross_frequency_ratio: Positive = 1.0
    """The frequency along X over that along Y. It matters only with a `cross_eccentricity`."""
    base: TorsionalBase | None = None
    """The bearings beneath it. Default: a fixed base."""

    def model(self) -> Model:
        """Return it as a model, 10 m wide, with the level "storey" and, if isolated, "base"."""
        plan = {"size": (WIDTH, WIDTH * self.aspect), "center": (0, 0)}
        spring = MASS * (math.tau / self.period) ** 2
        first, second = self._lines(self.aspect, self.eccentricity)
        across = self.cross_frequency_ratio**2
        lines = {"flexible": (first, 90, 0.5), "stiff": (second, 90, 0.5), "across": (first, 0, across)}
        tables: dict[str, Any] = {
            "units": {"force": "kN", "length": "m"},
            "levels": [{"name": "storey", "elevation": HEIGHT, "mass": MASS, **plan}],
            "planes": [
                {"name": name, "type": "springs", "origin": at, "angle": angle, "stiffness": [share * spring]}
                for name, (at, angle, share) in lines.items()
            ],
            "damping": {"ratio": self.damping},
        }
        if base := self.base:
            total, at = MASS / base.mass_ratio, base._lines(self.aspect, base.eccentricity)
            each = total * (math.tau / base.period) ** 2 / 2
            tables["levels"].insert(0, {"name": "base", "elevation": 0, "mass": total - MASS, **plan})
            tables["bearings"] = {"half": {"type": "elastomeric", "stiffness": each}}
            tables["isolators"] = [
                {"bearing": "half", "below": "base", "at": at, "load": total * STANDARD_GRAVITY / 2}
            ]
            tables["damping"]["layer_ratio"] = base.damping
        return Model(**tables)

    def response(
        self, component: AnyComponent, *, method: _Method = "exact", engine: str = "statespace"
    ) -> TorsionalResponse:
        """Shake it along Y: exactly, on an engine, or, if it is isolated, by a simplified method."""
        history = _along_y(component)
        series = self._series(history, method, engine)
        return TorsionalResponse(_series=series, symmetric=self._symmetric(history, method, engine))

    def curves(
        self,
        component: AnyComponent,
        *,
        eccentricities: ArrayLike,
        frequency_ratios: ArrayLike | None = None,
        vary: _Part = "storey",
        of: _Part = "storey",
        method: _Method = "exact",
    ) -> ResponseCurves:
        """Return the `response` summary's row `of` one part, over the eccentricity of the part that is varied.

        There is a curve for each of that part's `frequency_ratios`; the default is its own.
        """
        import pandas as pd

        parts: tuple[_Part, ...] = ("storey", "base") if self.base else ("storey",)
        vary, of = one_of("vary", vary, parts), one_of("of", of, parts)
        varied = self.base if self.base and vary == "base" else self
        offsets = np.ravel(checks.numbers("eccentricities", eccentricities))
        ratios = checks.listed(
            "frequency_ratios", varied.frequency_ratio if frequency_ratios is None else frequency_ratios
        )
        history = _along_y(component)
        symmetric, blocks = self._symmetric(history, method, "statespace"), {}
        for ratio in ratios.tolist():
            rows = []
            for offset in offsets.tolist():
                part = varied.replace(eccentricity=offset, frequency_ratio=ratio)
                storey = part if isinstance(part, TorsionalStorey) else self.replace(base=part)
                series = storey._series(history, method, "statespace")
                rows.append(TorsionalResponse(_series=series, symmetric=symmetric).summary.loc[of])
            blocks[ratio] = pd.DataFrame(rows).set_axis(pd.Index(offsets, name="eccentricity"))
        labels = {place: f"{name} / symmetric" for place, name in _PLACES.items()}
        return ResponseCurves(
            _table=pd.concat(blocks, axis=1, names=["frequency_ratio", "quantity"])
            .swaplevel(axis=1)
            .sort_index(axis=1),
            _variable=f"Eccentricity of the {vary} / width",
            _quantities=labels | {"correlation": "Correlation of sway and twist"},
        )

    def _symmetric(self, history: History, method: _Method, engine: str) -> "pd.Series":
        centred = {"eccentricity": 0.0, "cross_eccentricity": 0.0}
        twin = self.replace(**centred, base=self.base and self.base.replace(**centred))
        return twin._series(history, method, engine).xs("center", axis=1, level=1).abs().max()

    def _series(self, history: History, method: _Method, engine: str) -> "pd.DataFrame":
        import pandas as pd

        model = self.model()
        one_of("method", method, get_args(_Method))
        if method == "exact":
            result = model.run(history, engine=engine)
            time, moved = result.time, result._mesh.by_level(movement(result).displacement)
        elif self.base:
            found = simplified_response(model, history, method=method).series()
            time, moved = found.index, found.to_numpy().T.reshape(2, 3, -1)
        else:
            raise UnsupportedError(
                f"The method {method!r} is for an isolated storey. Give 'base', or use 'exact'."
            )
        columns: dict[tuple[str, str], Any] = {}
        for level, (_, sway, rotation) in zip(model.levels, moved, strict=True):
            twist = WIDTH * rotation
            places = zip((*_PLACES, "twist"), (sway - twist / 2, sway, sway + twist / 2, twist), strict=True)
            columns |= {(level.name, place): values for place, values in places}
        return pd.DataFrame(columns, pd.Index(time, name="time"))


def _along_y(component: AnyComponent) -> History:
    ground = read_component(component)
    if not ground.pga:
        raise InputError("The record is all zeros, so nothing moves. Give another.")
    return History.model_validate({"y": ground})
