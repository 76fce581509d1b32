"""What every design spectrum can do, and the spectrum given as a table."""

from abc import abstractmethod
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from osmodel.arrays import Floats
from osmodel.codes.damping import (
    DampingRule,
    damping_factor,
    damping_ratios,
    named_rules,
    not_negative,
    rule_name,
)
from osmodel.constants import STANDARD_GRAVITY
from osmodel.errors import InputError, UnsupportedError, warn
from osmodel.values import NonNegative, Positive, Value

IMPLAUSIBLE_SA = 5.0
"""In g: no code's spectrum reaches it, and most pass it when written in m/s²."""


class Spectrum(Value):
    """An elastic design spectrum for 5 % damping. Call it with periods [s] to get Sa [g]."""

    scale: Positive = 1.0
    """Multiplies every ordinate."""

    @property
    def title(self) -> str:
        """A short name for messages, legends and reports."""
        return "Tabulated spectrum"

    def __call__(self, periods: ArrayLike) -> Floats:
        """Return Sa [g] for 5 % damping, in the shape of `periods` [s]."""
        checked = not_negative(periods, "A period")
        self._warn_of_use(checked)
        return self.scale * self._ordinates(checked)

    def damped(self, periods: ArrayLike, damping: ArrayLike, *, damping_rule: DampingRule = "code") -> Floats:
        """Return Sa [g] for a `damping` ratio, one for all periods or one for each.

        `"code"` is the code's own reduction, and is refused where it has none.
        Any other rule multiplies every ordinate by its `damping_factor`.
        """
        checked, ratios = not_negative(periods, "A period"), damping_ratios(damping)
        try:
            checked, ratios = np.broadcast_arrays(checked, ratios)
        except ValueError:
            raise InputError(
                f"There are {ratios.size} damping ratios for {checked.size} periods. "
                "Give one ratio, or one for each period."
            ) from None
        rule = self._named_rule(damping_rule)
        if rule_name(damping_rule) != "code":
            return self(checked) * damping_factor(ratios, damping_rule=rule)
        self._warn_of_use(checked)
        return self.scale * self._damped_ordinates(checked, ratios)

    def displacement(self, periods: ArrayLike) -> Floats:
        """Return Sd [m] for 5 % damping: Sa g (T / 2π)², with standard gravity."""
        return self(periods) * STANDARD_GRAVITY * (np.asarray(periods, dtype=float) / (2 * np.pi)) ** 2

    @property
    def _own_rule(self) -> DampingRule | None:
        """The named rule on which the code's own damping reduction rests, if it has one."""
        return None

    def _named_rule(self, rule: DampingRule) -> DampingRule:
        """Return the rule that `"code"` stands for, or any other as it is."""
        if rule_name(rule) != "code":
            return rule
        if self._own_rule is None:
            raise UnsupportedError(f"{self.title} has no damping reduction of its own. {named_rules()}")
        return self._own_rule

    @abstractmethod
    def _ordinates(self, periods: Floats) -> Floats:
        """Return Sa [g] before `scale`."""

    def _damped_ordinates(self, periods: Floats, damping: Floats) -> Floats:
        """Return Sa [g] before `scale`, under the code's own reduction."""
        assert self._own_rule is not None
        return self._ordinates(periods) * damping_factor(damping, damping_rule=self._own_rule)

    @abstractmethod
    def _warn_of_use(self, periods: Floats) -> None:
        """Warn of whatever the ordinates at these periods rest on that the engineer should check."""


class TableSpectrum(Spectrum):
    """Ordinates `sa` [g] at rising `periods` [s], linear between them and held beyond the ends."""

    periods: tuple[NonNegative, ...] = Field(min_length=1)
    """Rising [s]."""
    sa: tuple[NonNegative, ...] = Field(min_length=1)
    """The ordinate at each period, for 5 % damping [g]."""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.periods) != len(self.sa):
            raise ValueError(
                f"periods has {len(self.periods)} entries and sa has {len(self.sa)}. "
                "Give one ordinate for each period."
            )
        for earlier, later in pairwise(self.periods):
            if later <= earlier:
                raise ValueError(f"periods must rise, but {later:g} follows {earlier:g}. Put them in order.")
        if not any(self.sa):
            raise ValueError("sa is zero at every period. Give the ordinates in g.")
        return self

    def _ordinates(self, periods: Floats) -> Floats:
        return np.interp(periods, self.periods, self.sa)

    def _warn_of_use(self, periods: Floats) -> None:
        peak = self.scale * max(self.sa)
        if peak > IMPLAUSIBLE_SA:
            warn(f"The tabulated spectrum reaches {peak:.3g} g. Check that 'sa' is in g, not m/s² or cm/s².")
