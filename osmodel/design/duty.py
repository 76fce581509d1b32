"""What a bearing is sized for, and what it must bear."""

import math
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from osmodel.design.earthquake import UnreachableTargetError
from osmodel.design.sheet import Sheet
from osmodel.values import NonNegative, Number, Positive, Value


class Duty(Value):
    """The demands on one bearing."""

    load: Positive
    """Dead and live, unfactored [force]."""
    greatest_displacement: Positive
    """In the maximum earthquake, with torsion."""
    greatest_load: Positive | None = None
    """Factored, with overturning and the vertical earthquake. Default: `load`."""
    least_load: Number | None = None
    """The same, at its least; tension is negative. Without it, uplift is not checked."""
    service_displacement: NonNegative = 0.0
    """From temperature, creep and shrinkage."""
    rotation: Annotated[NonNegative, Field(le=0.1)] = 0.003
    """Of the top against the bottom [rad]."""
    shear_modulus_factor: Annotated[Positive, Field(le=1)] = 1.0
    """The lower bound of the rubber's shear modulus over its nominal value."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if (self.greatest_load or self.load) < self.load:
            raise ValueError("'greatest_load' is less than 'load'. It includes the dead and live load.")
        return self

    def _write(self, sheet: Sheet) -> tuple[float, float, float, float]:
        """Write down and return the two loads, then the two displacements."""
        return (
            sheet.step("P", self.load),
            sheet.step("P_max", self.greatest_load or self.load),
            sheet.step("D_max", self.greatest_displacement),
            sheet.step("D_s", self.service_displacement),
        )


class Target(NamedTuple):
    """The loop that one bearing is to have, with nominal properties."""

    displacement: float
    force: float
    damping: float
    weight: float
    """On it at rest."""

    def write(self, sheet: Sheet) -> None:
        for key, value in zip(("D:bearing", "V:bearing", "ξ_A", "W:bearing"), self, strict=True):
            sheet.step(key, value)

    def strength(self, give: float) -> float:
        """Return the force at zero displacement of the bilinear loop that yields at `give`."""
        slip = 1 - give / self.displacement
        if math.pi * self.damping / 2 >= slip:
            raise UnreachableTargetError(
                f"No bilinear loop that yields at {give:.4g} has {self.damping:.1%} damping at a "
                f"displacement of {self.displacement:.4g}. Ask for less damping or a longer "
                "period, or give the maker's 'yield_displacement'."
            )
        return math.pi * self.damping * self.force / (2 * slip)
