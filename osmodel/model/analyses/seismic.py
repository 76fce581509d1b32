"""What the analyses that start from a spectrum have in common."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from osmodel.codes.cirsoc103_1991 import Cirsoc103_1991
from osmodel.errors import InputError, suggest
from osmodel.model.analyses.base import BaseAnalysis
from osmodel.values import Fraction, Name, Number, Positive, Value, any_case

if TYPE_CHECKING:
    from osmodel.model.model import Model

_Direction = Literal["x", "y", "both"]
_Orthogonal = Literal["100/30", "srss", "separate"]


def _divides(value: object) -> object:
    if isinstance(value, int | float) and value < 1:
        raise ValueError(f"divides the forces, so it must be at least 1, found {value:g}. Give R, not 1/R.")
    return value


Divisor = Annotated[Number, BeforeValidator(_divides), Field(ge=1)]


class ByDirection(Value):
    """One value for the earthquake along X, and another along Y."""

    x: Positive
    """For the earthquake along X."""
    y: Positive
    """For the earthquake along Y."""


def _both_divide(pair: ByDirection) -> ByDirection:
    _divides(min(pair.x, pair.y))
    return pair


Divisors = Divisor | Annotated[ByDirection, AfterValidator(_both_divide)]


def along(value: float | ByDirection, axis: int) -> float:
    """Return a value for the earthquake along an axis."""
    return (value.x, value.y)[axis] if isinstance(value, ByDirection) else value


class Seismic(BaseAnalysis):
    direction: Annotated[_Direction, any_case(_Direction)]
    """The axis along which the earthquake acts, or "both"."""
    orthogonal: Annotated[_Orthogonal, any_case(_Orthogonal)] | None = None
    """How "both" directions combine: "100/30" (the default), "srss", or "separate" for the larger alone."""
    ductility: Divisors | None = None
    """μ, for the reduction of CIRSOC 103 (1991), which rises from 1 at zero period to μ at T1."""
    importance: Positive | Name = 1.0
    """Multiplies the ordinates: a factor, or a group of CIRSOC 103, such as "A"."""
    accidental: Annotated[Fraction, Field(le=0.5)] | None = None
    """The accidental eccentricity, either way, as a share of each floor's size across the load."""
    displacement_factor: Positive | ByDirection = 1.0
    """Multiplies displacements and drifts, which are otherwise those under the reduced forces."""

    @property
    def _axes(self) -> list[int]:
        return [0, 1] if self.direction == "both" else ["xy".index(self.direction)]

    def _importance(self, spectrum: object) -> float:
        if not isinstance(self.importance, str):
            return self.importance
        if not hasattr(spectrum, "risk_factor"):
            raise ValueError("importance: only a CIRSOC 103 spectrum has groups. Give the factor itself.")
        try:
            return float(spectrum.risk_factor(self.importance))
        except InputError as fault:
            raise ValueError(f"importance: {fault}") from None

    def _check_seismic(self, model: "Model", name: str | None) -> None:
        if name is not None and name not in model.spectra:
            raise ValueError(f"spectrum: there is no spectrum {name!r}. {suggest(name, model.spectra)}")
        if not model.levels:
            raise ValueError("type: a model without levels has no modes. Use a static analysis.")
        if model.planar and self.direction != "x":
            raise ValueError("direction: a planar model moves only along X. Use \"x\", or remove 'planar'.")
        if model.planar and self.accidental:
            raise ValueError("accidental: a planar model does not twist. Remove it, or 'planar'.")
        if self.orthogonal and self.direction != "both":
            raise ValueError('orthogonal: there is only one direction. Set direction = "both", or remove it.')
        spectrum = model.spectra.get(name or "")
        self._importance(spectrum)
        if self.ductility and not isinstance(spectrum, Cirsoc103_1991):
            raise ValueError("ductility: needs a spectrum of CIRSOC 103 (1991). Give 'reduction' instead.")
