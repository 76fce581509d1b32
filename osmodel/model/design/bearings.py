"""The kinds of bearing that can be sized, and the bounds of their properties."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.values import Count, NonNegative, Number, Positive, Value, any_case, tagged


class LeadRubberSizing(Value):
    """The materials of a round lead-rubber bearing. Stresses are in the model's force/length²."""

    type: Literal["lead_rubber"] = "lead_rubber"
    hardness: Annotated[Number, Field(ge=30, le=75)] | None = None
    """Shore A. It gives `shear_modulus`, `material_constant` and `bulk_modulus`, unless they are stated."""
    shear_modulus: Positive | None = None
    """G. Without `hardness`, it gives the rubber's other two constants."""
    material_constant: Annotated[Positive, Field(le=1)] | None = None
    """k′, in the compression modulus E·(1 + 2·k′·S²). Default: that of the rubber."""
    bulk_modulus: Positive | None = None
    """K. Default: that of the rubber."""
    lead_yield_stress: Positive | None = None
    """In shear. Default: 9 MPa."""
    layers: Annotated[Count, Field(le=500)] | None = None
    """Of rubber. Default: the fewest that meet every limit."""
    layer_thickness: Positive | None = None
    """Of one layer of rubber. Default: 8 mm."""
    shim_thickness: Positive | None = None
    """Of one steel plate between two layers. Default: 3 mm."""
    yield_displacement: Positive | None = None
    """Default: 0.09 of the bearing's height."""
    strain_capacity: Annotated[Positive, Field(le=10)] = 2.5
    """The greatest displacement over the height of rubber; 2.5 is 250 %."""

    @model_validator(mode="after")
    def _has_rubber(self) -> Self:
        if self.hardness is None and self.shear_modulus is None:
            raise ValueError("give the rubber's 'hardness' or its 'shear_modulus'.")
        return self


class PendulumSizing(Value):
    """The materials of a single friction pendulum."""

    type: Literal["friction_pendulum"] = "friction_pendulum"
    pressure: Positive | None = None
    """The greatest mean pressure on the slider [force/length²]. Default: 60 MPa."""


_Sizings = LeadRubberSizing | PendulumSizing
Sizing = Annotated[_Sizings, Field(discriminator="type"), tagged("type", _Sizings)]


class Details(Value):
    """What the check of a bearing needs beyond the keys that an analysis does."""

    layers: Count | None = None
    """Of rubber. Without it, strains and stability are not checked."""
    shim_thickness: Positive | None = None
    """Of one steel plate between two layers. Default: none is counted in the height."""
    material_constant: Annotated[Positive, Field(le=1)] | None = None
    """k′, in the compression modulus. Default: that of a rubber with the same shear modulus."""
    bulk_modulus: Positive | None = None
    """K [force/length²]. Default: that of a rubber with the same shear modulus."""
    dish_diameter: Positive | None = None
    """Of a pendulum's sliding surface. Without it, the travel is not checked."""
    slider_diameter: NonNegative | None = None
    """Of a pendulum's slider. Without it, neither the travel nor the pressure is checked."""
    pressure: Positive | None = None
    """The greatest mean pressure on the slider [force/length²]. Default: 60 MPa."""


Range = tuple[Annotated[Positive, Field(le=1)], Annotated[Number, Field(ge=1, le=10)]]
"""The least and the greatest multiple of a nominal property."""


class Causes(Value):
    """A property's range under each cause, as [least, greatest] multiples of its nominal value."""

    ageing: Range = (1.0, 1.0)
    """From age and the environment; three quarters of the change counts."""
    testing: Range = (1.0, 1.0)
    """From heating, speed and scragging."""
    manufacture: Range = (1.0, 1.0)
    """From the maker's tolerance."""

    @property
    def _combined(self) -> tuple[float, float]:
        """λmin and λmax (ASCE 7-16, 17.2.8.4; E.031, eqs. 1 and 2)."""
        least, greatest = (
            (1 + 0.75 * (aged - 1)) * tested * made
            for aged, tested, made in zip(self.ageing, self.testing, self.manufacture, strict=True)
        )
        return least, greatest


class Bounds(Value):
    """Property modification factors: [least, greatest], or a table of their causes."""

    strength: Range | Causes
    """On the force at zero displacement, or on the friction."""
    stiffness: Range | Causes | None = None
    """On the stiffness of the rubber. A pendulum's radius does not vary."""


_Classes = Literal["class I", "class II", "nominal"]
AnyBounds = Annotated[_Classes, any_case(_Classes)] | Bounds
