"""Peru: E.031 (2019), article 14, the maximum earthquake for isolated buildings."""

from typing import Annotated, ClassVar, Literal

from osmodel.arrays import Floats
from osmodel.codes import e030_2018, e030_2026
from osmodel.codes.damping import DampingRule
from osmodel.codes.parameters import Derivation, Support
from osmodel.codes.peru import PeruvianSpectrum
from osmodel.values import Positive, any_case

_SiteEdition = Literal[2018, 2026]

_LONGEST_SITE_PERIOD = 0.6  # s, art. 14.3


class E031_2019(PeruvianSpectrum):
    """SaM = 1.5 Z C S, with the site as `e030_edition` defines it."""

    code: Literal["E.031"] = "E.031"
    edition: Literal[2019] = 2019
    e030_edition: Annotated[_SiteEdition, any_case(_SiteEdition)]
    """The edition of E.030 whose soils and site factors apply."""
    soil: e030_2026.Soil
    """The soil profile, as that edition labels it."""
    vs30: Positive | None = None
    """For the 2026 edition, the mean shear-wave speed [m/s]. Default: the soil's soft end."""
    site_period: Positive | None = None
    """The ground's own period Ts [s], from microtremors. It only decides whether a study is needed."""

    _support: ClassVar[Support] = "code text"

    @property
    def _own_rule(self) -> DampingRule:
        return "e031"

    def _derive(self, steps: Derivation) -> None:
        if self.site_period is not None and self.site_period > _LONGEST_SITE_PERIOD:
            steps.need_study(f"a site period over {_LONGEST_SITE_PERIOD} s (art. 14.3)", "s", "tp", "tl")
        steps.add("maximum_factor", 1.5, "art. 14.4, eq. 5")
        if self.e030_edition == 2026:
            e030_2026.derive_site(steps, self.zone, self.soil, self.vs30)
        elif self.vs30 is not None or self.soil == "S5":
            raise ValueError("E.030 (2018) has no soil S5 and does not use 'vs30'. Check 'e030_edition'.")
        else:
            e030_2018.derive_site(steps, self.zone, self.soil)

    def _ordinates(self, periods: Floats) -> Floats:
        return self._parameters["maximum_factor"].value * self._zcs(periods, ramp=True)
