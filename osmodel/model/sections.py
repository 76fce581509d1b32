"""Elastic materials, and the cross-sections of members."""

import math
from itertools import combinations
from typing import Annotated, Self

from pydantic import Field, model_validator

from osmodel.model.yielding import Fibres, Hinges
from osmodel.values import Name, Number, Positive, Value


class Material(Value):
    """A linear elastic material."""

    E: Positive
    """Young's modulus [force/length²]."""
    G: Positive | None = None
    """The shear modulus [force/length²]; or give `poisson`."""
    poisson: Annotated[Number, Field(ge=0, le=0.5)] | None = None
    """Poisson's ratio. Default: 0.2."""

    @model_validator(mode="after")
    def _one_shear_modulus(self) -> Self:
        self._one_of("G", "poisson", required=False)
        return self

    @property
    def shear_modulus(self) -> float:
        """`G`, or else E / 2(1 + ν)."""
        return self.G or self.E / (2 * (1 + (0.2 if self.poisson is None else self.poisson)))


class Section(Value):
    """A rectangle (`b`, `h`), a circle (`diameter`), or any shape by its properties (`A`, `I`)."""

    material: Name
    """One of the model's `materials`."""
    b: Positive | None = None
    """The width."""
    h: Positive | None = None
    """The depth, in the plane of bending. In a grid, a column's lies along X and a beam's is vertical."""
    diameter: Positive | None = None
    """Of a solid circle."""
    A: Positive | None = None
    """The area."""
    I: Positive | None = None  # noqa: E741
    """The inertia for bending in the plane of the depth."""
    I_minor: Positive | None = None
    """The inertia for bending across the depth. Only a grid uses it."""
    J: Positive | None = None
    """The torsion constant. Only a grid uses it."""
    cracked: Annotated[Positive, Field(le=1)] | None = None
    """Multiplies both bending inertias. Default: 1. With `fibres` or `hinges`, stating it lets the
    state-space engine take the member as elastic."""
    fibres: Fibres | None = None
    """Makes the members' ends yield as reinforced concrete, in OpenSees."""
    hinges: Hinges | None = None
    """Makes them yield at a stated moment instead."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        self._one_of("b h", "diameter", "A I")
        self._one_of("fibres", "hinges", required=False)
        if self.fibres:
            self._check_fibres(self.fibres)
        return self

    def _check_fibres(self, fibres: Fibres) -> None:
        if not (self.depth and self.width):
            raise ValueError("'fibres' need a shape. Give 'b' and 'h', or 'diameter'.")
        if not fibres.bar_diameter / 2 <= fibres.cover < min(self.depth, self.width) / 2:
            raise ValueError(
                "'fibres.cover' reaches the bars' centres, so it must lie between half a bar and half the "
                "section. Check its units, and those of 'bar_diameter'."
            )
        if self.diameter and (isinstance(fibres.bars, tuple) or fibres.bars < 4):
            raise ValueError("'fibres.bars' of a circle is their number, from 4.")
        if not self.diameter and (isinstance(fibres.bars, int) or min(fibres.bars[0], fibres.bars[-1]) < 2):
            raise ValueError(
                "'fibres.bars' of a rectangle lists the bars of each row, such as [3, 2, 3], with at least two "
                "in the first and the last."
            )
        if min(math.dist(*pair) for pair in combinations(self.bar_points, 2)) < fibres.bar_diameter:
            raise ValueError("'fibres.bars' overlap. Give fewer, or check the units of 'bar_diameter'.")

    @property
    def yielding(self) -> Fibres | Hinges | None:
        """`fibres` or `hinges`, if it has either."""
        return self.fibres or self.hinges

    @property
    def _elastic_share(self) -> float:
        """`cracked`, or else 1."""
        return self.cracked or 1.0

    @property
    def _minor_yield_moment(self) -> float | None:
        """That of `hinges` across the depth, if it is stated or the two inertias are alike."""
        alike = math.isclose(self.inertia, self.minor_inertia)
        if not self.hinges:
            return None
        return self.hinges.moment_minor or (self.hinges.moment if alike else None)

    @property
    def bar_points(self) -> list[tuple[float, float]]:
        """Where the bars of `fibres` lie, from the centre: along the depth, and across it."""
        if not (self.fibres and self.depth and self.width):
            return []
        bars, y, z = self.fibres.bars, self.depth / 2 - self.fibres.cover, self.width / 2 - self.fibres.cover
        if isinstance(bars, int):
            return [
                (y * math.cos(math.tau * n / bars), y * math.sin(math.tau * n / bars)) for n in range(bars)
            ]
        return [
            (y * (1 - 2 * row / (len(bars) - 1)), z * (2 * n / (count - 1) - 1) if count > 1 else 0.0)
            for row, count in enumerate(bars)
            for n in range(count)
        ]

    @property
    def depth(self) -> float | None:
        """`h` or `diameter`; unknown for a section given by its properties."""
        return self.h or self.diameter

    @property
    def width(self) -> float | None:
        """`b` or `diameter`; unknown for a section given by its properties."""
        return self.b or self.diameter

    @property
    def area(self) -> float:
        """The gross area."""
        return self._gross()[0]

    @property
    def inertia(self) -> float:
        """The inertia in the plane of the depth, cracked."""
        return self._elastic_share * self._gross()[1]

    @property
    def minor_inertia(self) -> float:
        """The inertia across the depth, cracked. With `I` alone, the two are alike."""
        return self._elastic_share * (self.I_minor or self._gross()[2])

    @property
    def torsion_constant(self) -> float:
        """`J`, or else the shape's own. With `I` alone, zero."""
        return self.J or self._gross()[3]

    def _gross(self) -> tuple[float, float, float, float]:
        if self.b and self.h:
            long, short = max(self.b, self.h), min(self.b, self.h)
            twist = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
            return self.b * self.h, self.b * self.h**3 / 12, self.h * self.b**3 / 12, twist
        if self.diameter:
            inertia = math.pi * self.diameter**4 / 64
            return math.pi * self.diameter**2 / 4, inertia, inertia, 2 * inertia
        assert self.A
        assert self.I
        return self.A, self.I, self.I, 0.0
