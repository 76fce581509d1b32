"""Response spectrum analysis."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.codes.damping import DampingRule
from osmodel.codes.spectrum import Spectrum
from osmodel.errors import suggest
from osmodel.model.analyses.equivalent_static import EquivalentStatic
from osmodel.model.analyses.seismic import ByDirection, Divisor, Divisors, Seismic
from osmodel.model.bearings import Elastomeric
from osmodel.model.dampers import ViscoelasticDamper, ViscousDamper
from osmodel.values import Count, Name, Positive, any_case

if TYPE_CHECKING:
    from osmodel.model.model import Model

_Combination = Literal["cqc", "srss"]
_DampedModes = Literal["all", "isolation"]


class Spectral(Seismic):
    """A response spectrum analysis. Each quantity is combined from its own modal values."""

    type: Literal["spectrum"] = "spectrum"
    name: Name = "spectrum"
    spectrum: Name
    """One of the model's `spectra`."""
    combination: Annotated[_Combination, any_case(_Combination)] = "cqc"
    """How the modes combine: "cqc", with Der Kiureghian's coefficients, or "srss"."""
    modes: Count | None = None
    """How many, longest first. Default: all."""
    reduction: Divisors | Annotated[tuple[Divisor, ...], Field(min_length=1)] | None = None
    """R, which divides the ordinates: for all modes, or a list whose last entry holds for the rest."""
    displacement: Positive | None = None
    """The amplitude for the secant stiffness and equivalent damping of nonlinear bearings."""
    damping_rule: DampingRule | None = None
    """Reduces each ordinate for its mode's damping: "code", or a rule by name. Default: none."""
    damping_modes: Annotated[_DampedModes, any_case(_DampedModes)] = "all"
    """ "isolation" keeps the rule to the longest three modes for each layer of bearings (one if planar)."""
    least_base_shear: Positive | Name | ByDirection | None = None
    """A force, or an equivalent static analysis by name. Forces are scaled up to reach it, never down."""
    least_share: Annotated[Positive, Field(le=1)] = 1.0
    """The share of `least_base_shear` that must be reached."""
    scale_displacements: bool = False
    """True scales displacements and drifts with the forces."""

    @model_validator(mode="after")
    def _options_fit(self) -> Self:
        self._one_of("reduction", "ductility", required=False)
        if self.least_base_shear is None and (self.least_share != 1 or self.scale_displacements):
            raise ValueError("'least_share' and 'scale_displacements' need a 'least_base_shear'. Give it.")
        if self.damping_modes == "isolation" and not self.damping_rule:
            raise ValueError("'damping_modes' needs a 'damping_rule'. Name one.")
        return self

    def _check_least(self, model: "Model") -> None:
        if not isinstance(name := self.least_base_shear, str):
            return
        known = {listed.name: listed for listed in model.analyses if isinstance(listed, EquivalentStatic)}
        if name not in known:
            raise ValueError(
                f"least_base_shear: there is no equivalent static analysis {name!r}. {suggest(name, known)}"
            )
        if known[name].direction not in ("both", self.direction):
            raise ValueError(
                f"least_base_shear: {name!r} acts only along {known[name].direction}. "
                f'Give it direction = "{self.direction}".'
            )

    def _check(self, model: "Model") -> None:
        self._check_seismic(model, self.spectrum)
        self._check_least(model)
        if self.damping_modes == "isolation" and not model.isolators:
            raise ValueError("damping_modes: there are no isolators. Remove it.")
        spectrum = model.spectra[self.spectrum]
        if self.damping_rule == "code" and not (isinstance(spectrum, Spectrum) and spectrum._own_rule):
            raise ValueError(
                "damping_rule: this spectrum has no rule of its own. Name one, such as 'asce7-16'."
            )
        for group in model.isolators:
            if self.displacement is None and not isinstance(model.bearings[group.bearing], Elastomeric):
                raise ValueError(
                    f"displacement: is missing. Bearing {group.bearing!r} is nonlinear: give the amplitude "
                    "for its secant stiffness and equivalent damping."
                )
        for damper in model.dampers:
            dashpot = isinstance(damper, ViscousDamper) and damper._brace(1.0) is None
            if not (dashpot or isinstance(damper, ViscoelasticDamper)):
                raise ValueError(
                    f"type: damper {damper.name!r} is not a linear spring or dashpot, so it has no place "
                    "in a spectrum analysis. Use a history."
                )
