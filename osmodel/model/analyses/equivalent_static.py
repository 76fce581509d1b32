"""The equivalent static method."""

from typing import TYPE_CHECKING, Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from osmodel.errors import suggest
from osmodel.model.analyses.seismic import ByDirection, Divisors, Seismic
from osmodel.model.dampers import ViscoelasticDamper, ViscousDamper
from osmodel.values import Name, NonNegative, Positive, any_case

if TYPE_CHECKING:
    from osmodel.model.model import Model

_Period = Literal["uncoupled", "rayleigh", "modal", "empirical"]
_Torsion = Literal["mendoza", "naa-80", "unc"]


def _known_rule(period: object) -> object:
    if not isinstance(period, str):
        return period
    if (rule := period.strip().casefold()) not in get_args(_Period):
        raise ValueError(f"{period!r} is neither a number nor a rule. {suggest(period, get_args(_Period))}")
    return rule


class EquivalentStatic(Seismic):
    """A base shear V = C·W, spread over the height of a fixed-base building, with accidental torsion.

    Give a `spectrum`, for C = importance·Sa/R; or the `coefficient` C; or the `base_shear`.
    """

    type: Literal["equivalent_static"] = "equivalent_static"
    name: Name = "equivalent static"
    spectrum: Name | None = None
    """One of the model's `spectra`."""
    coefficient: Positive | ByDirection | None = None
    """C, the base shear over the seismic weight."""
    base_shear: Positive | ByDirection | None = None
    """V itself [force]."""
    period: Annotated[_Period | Positive | ByDirection, BeforeValidator(_known_rule)] = "uncoupled"
    """In s. Or, with the floors kept from turning, the first mode's ("uncoupled") or Rayleigh's ("rayleigh");
    that of the mode with most mass ("modal"); or 0.018 H, with H in metres ("empirical")."""
    reduction: Divisors | None = None
    """R, at any period. Default: 1, unless `ductility` is given."""
    ramp: bool | None = None
    """At a period short of the plateau, true takes the rising branch, and false the plateau."""
    least_coefficient: Positive | ByDirection | None = None
    """A floor under C."""
    exponent: Annotated[NonNegative, Field(le=4)] = 1.0
    """k, for floor forces in proportion to weight times height to the power k."""
    torsion: Annotated[_Torsion, any_case(_Torsion)] | None = None
    """The rule for the design eccentricities. Default: the centres of mass, moved by ± `accidental`."""

    @model_validator(mode="after")
    def _options_fit(self) -> Self:
        self._one_of("spectrum", "coefficient", "base_shear")
        self._one_of("reduction", "ductility", required=False)
        for key in ("period", "reduction", "ductility", "importance", "ramp", "least_coefficient"):
            if self.spectrum is None and getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key!r} has no effect without a 'spectrum'. Remove it.")
        if self.torsion == "unc" and self.accidental is None:
            raise ValueError("'accidental' is missing. The UNC rule has no ratio of its own: give one, or 0.")
        return self

    def _check(self, model: "Model") -> None:
        self._check_seismic(model, self.spectrum)
        if model.planar and self.torsion:
            raise ValueError("torsion: a planar model does not twist. Remove it, or 'planar'.")
        if model.isolators:
            raise ValueError(
                "type: the equivalent static method is for a fixed base. Use a spectrum analysis, a history, "
                "or the static procedure for isolated buildings."
            )
        for damper in model.dampers:
            if not isinstance(damper, ViscousDamper | ViscoelasticDamper):
                raise ValueError(
                    f"type: damper {damper.name!r} yields or slips, so it has no place in the equivalent "
                    "static method. Use a static analysis or a history."
                )
