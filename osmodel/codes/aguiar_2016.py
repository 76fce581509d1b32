"""The displacement spectrum of Aguiar, Almazán, Dechent and Suárez, "Aisladores de base", section 9.5."""

import math
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, SpectralAcceleration, plateau_shape
from osmodel.codes.damping import DampingRule, not_negative
from osmodel.codes.parameters import Derivation, Support
from osmodel.codes.spectrum import IMPLAUSIBLE_SA
from osmodel.constants import STANDARD_GRAVITY
from osmodel.errors import InputError, warn
from osmodel.values import Positive

_METRES_PER_G = STANDARD_GRAVITY / (2 * math.pi) ** 2  # Sd for 1 g at 1 s
_USUAL_PLATEAU_END = 0.4  # s: where Sa reaches 2.5 Sa1


class Aguiar_2016(CodeSpectrum):
    """Sd is linear up to Sdm at `tc`, then flat. Give `sa1` [g], the ordinate at 1 s, or `sdm_metres`.

    Sa grows without bound at short periods unless a `plateau` [g] caps it.
    """

    code: Literal["Aguiar"] = "Aguiar"
    edition: Literal[2016] = 2016
    tc: Positive
    """The corner period, from which Sd is constant [s]."""
    sa1: SpectralAcceleration | None = None
    """Sa at 1 s [g]; or give `sdm_metres`."""
    sdm_metres: Positive | None = None
    """Sd from `tc` on, in metres whatever the model's units."""
    plateau: SpectralAcceleration | None = None
    """The greatest Sa [g]. Default: none."""

    _support: ClassVar[Support] = "textbook"

    @property
    def _own_rule(self) -> DampingRule:
        return "fema450"

    def _derive(self, steps: Derivation) -> None:
        if (self.sa1 is None) == (self.sdm_metres is None):
            raise ValueError("give one of 'sa1' and 'sdm_metres'.")
        tc = steps.add("tc", None, "9.5", "s")
        sa1 = steps.add("sa1", self.sdm_metres and self.sdm_metres / (_METRES_PER_G * tc), "9.5", "g")
        if sa1 > IMPLAUSIBLE_SA:
            raise ValueError(f"'sdm_metres' implies {sa1:.3g} g at 1 s. Check that it is in metres.")
        steps.add("sdm_metres", _METRES_PER_G * sa1 * tc, "9.5", "m")
        if self.plateau is not None:
            steps.add("ts", sa1 / steps.add("plateau", None, "", "g"), "", "s")
            steps.check_order("ts", "tc")

    def _ordinates(self, periods: Floats) -> Floats:
        (sa1,) = self._values("sa1")
        if self.plateau is not None:
            return plateau_shape(periods, self.plateau, sa1 / self.plateau, long=self.tc)
        return sa1 / periods / np.maximum(periods / self.tc, 1)

    def _warn_of_use(self, periods: Floats) -> None:
        if self.plateau is not None:
            return
        if np.any(periods == 0):
            raise InputError(f"{self.title} has no acceleration at zero period. Give 'plateau', in g.")
        if np.any(periods < _USUAL_PLATEAU_END):
            warn(
                f"{self.title} is a displacement spectrum, and overstates accelerations below about "
                f"{_USUAL_PLATEAU_END} s. Give 'plateau', in g, to cap them."
            )

    def displacement(self, periods: ArrayLike) -> Floats:
        """Return Sd [m] (equations 9.19 and 9.20), which a `plateau` lowers at short periods."""
        if self.plateau is not None:
            return super().displacement(periods)
        (sdm,) = self._values("sdm_metres")
        return self.scale * sdm * np.minimum(not_negative(periods, "A period") / self.tc, 1)
