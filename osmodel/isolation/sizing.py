"""Round rubber bearings for a target period and an allowed pressure."""

import math
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from osmodel.analyses.tributary import bearing_table
from osmodel.errors import ModelError, UnsupportedError, warn
from osmodel.isolation.guards import require_isolated
from osmodel.isolation.layers import with_bearings
from osmodel.mesh.build import build_mesh
from osmodel.model.bearings import Elastomeric, Rubber
from osmodel.model.model import Model
from osmodel.model.units import Units
from osmodel.values import Fraction, NonNegative, Positive, Value

USUAL_MODULI = (0.2e6, 2.5e6)
"""In Pa: the shear moduli of bearing rubbers lie well inside these."""
USUAL_PRESSURES = (1e6, 30e6)
"""In Pa: and so do the pressures that they are allowed."""


@dataclass(frozen=True, kw_only=True)
class BearingSize:
    """One sized bearing, in the units that it was sized in."""

    bearing: Elastomeric
    """Ready for a model's `bearings`, with its `rubber`."""
    least_diameter: float
    """For the pressure, and for the displacement if one is given [length]."""
    required_height: float
    """Of rubber, for the target period at the diameter chosen [length]."""
    pressure: float
    """Under the dead load and the whole live load [force/length²]."""
    period: float
    """Of its seismic mass, as a rigid body, on the bearing as chosen [s]."""


class _Bearing(Value):
    units: Units
    dead: Positive
    live: NonNegative
    live_fraction: Annotated[NonNegative, Field(le=1)]
    diameter: Positive | None
    height: Positive | None


class RubberSizing(Value):
    """What bearings are sized for. The pressure sets the area A, and the period the height: k = G·A/height.

    Nothing here checks buckling, roll-out or the strain from compression.
    """

    period: Positive
    """Of the building as a rigid body on its bearings [s]."""
    pressure: Positive
    """Allowed under the dead load and the whole live load [force/length²]."""
    shear_modulus: Positive
    """G [force/length²]."""
    inner_diameter: NonNegative = 0.0
    """Of a hole in each bearing, which carries nothing [length]."""
    damping_ratio: Fraction
    """Of each bearing: 0.1 is 10 %."""
    displacement: Positive | None = None
    """The bearing grows until this design displacement is within its rubber's height and its radius [length]."""
    diameter_step: Positive | None = None
    """Rounds each diameter up to a multiple of this [length]."""
    strain_capacity: Annotated[Positive, Field(le=10)] = 2.0
    """The shear strain beyond which an analysis of the bearing warns."""

    def bearing(
        self,
        *,
        units: Units,
        dead: float,
        live: float = 0.0,
        live_fraction: float = 0.25,
        diameter: float | None = None,
        height: float | None = None,
    ) -> BearingSize:
        """Size a bearing for the loads on it, those of the base slab included.

        The dead load and `live_fraction` of the live give its mass. `diameter` and `height` adopt a size.
        """
        keys = {"units": units, "dead": dead, "live": live, "live_fraction": live_fraction}
        given = _Bearing._parse(keys | {"diameter": diameter, "height": height}, "bearing")
        mass = (given.dead + given.live_fraction * given.live) / given.units.gravity
        return self._size(given.units, mass, given.dead + given.live, given.diameter, given.height)

    def applied_to(self, model: Model) -> Model:
        """Return the model with each of its bearings replaced by one sized for the load that it carries.

        Loads are those of `methods.bearing_loads`, by tributary area, unless the isolators state a `load`.
        """
        require_isolated(model)
        if model.vertical:
            raise UnsupportedError(
                "This sizing gives no 'axial_stiffness', which 'vertical' needs. Size a copy of the model "
                "without 'vertical', then give each bearing its own."
            )
        mesh, bearings = build_mesh(model), []
        loads = bearing_table(mesh)
        levels = [mesh.nodes[device.upper].level for device in mesh.isolators]
        service = loads["dead"] + loads["live"]
        stated = any(group.load is not None for group in model.isolators)
        weights = loads["analysis_load"] if stated else service
        shares, totals = weights / weights.groupby(levels).transform("sum"), service.groupby(levels).sum()
        for (number, exact), level in zip(shares.items(), levels, strict=True):
            if exact <= 0:
                raise ModelError(f"isolators: bearing {number} carries no weight. Give it a 'load'.")
            # Rounded, so that bearings which differ only by round-off share a name.
            share = float(f"{exact:.9g}")
            size = self._size(model.units, share * mesh.carried_by(level), share * float(totals[level]))
            bearings.append(size.bearing)
        return with_bearings(mesh, bearings)

    def _size(
        self,
        units: Units,
        mass: float,
        load: float,
        diameter: float | None = None,
        height: float | None = None,
    ) -> BearingSize:
        self._doubt_units(units)
        stiffness, travel = mass * (math.tau / self.period) ** 2, self.displacement or 0.0
        area = max(load / self.pressure, stiffness * travel / self.shear_modulus)
        least = max(math.sqrt(4 * area / math.pi + self.inner_diameter**2), 2 * travel)
        step = self.diameter_step
        rubber = Rubber(
            diameter=diameter or (round(math.ceil(least / step - 1e-9) * step, 12) if step else least),
            inner_diameter=self.inner_diameter,
            height=1.0,
            shear_modulus=self.shear_modulus,
            strain_capacity=self.strain_capacity,
        )
        required = self.shear_modulus * rubber.area / stiffness
        rubber = rubber.replace(height=height or required)
        size = BearingSize(
            bearing=Elastomeric(rubber=rubber, damping_ratio=self.damping_ratio),
            least_diameter=least,
            required_height=required,
            pressure=load / rubber.area,
            period=math.tau * math.sqrt(mass / rubber.stiffness),
        )
        self._doubt_size(size, rubber)
        return size

    def _doubt_units(self, units: Units) -> None:
        pascals, named = units.newtons / units.metres**2, f"{units.force}/{units.length}²"
        if not USUAL_MODULI[0] < self.shear_modulus * pascals < USUAL_MODULI[1]:
            warn(
                f"shear_modulus is {self.shear_modulus * pascals / 1e6:.3g} MPa, where bearing rubbers "
                f"have about 0.4 to 1.4. Check that it is in {named}."
            )
        if not USUAL_PRESSURES[0] < self.pressure * pascals < USUAL_PRESSURES[1]:
            warn(
                f"pressure is {self.pressure * pascals / 1e6:.3g} MPa, where about 5 to 15 is usual. "
                f"Check that it is in {named}."
            )

    def _doubt_size(self, size: BearingSize, rubber: Rubber) -> None:
        if rubber.diameter < size.least_diameter * (1 - 1e-9):
            warn(
                f"A diameter of {rubber.diameter:g} is under the {size.least_diameter:.4g} that the pressure "
                f"and the displacement need. It carries {size.pressure:.4g}, with {self.pressure:g} allowed."
            )
        if rubber.height < (self.displacement or 0.0) * (1 - 1e-9):
            warn(
                f"A rubber height of {rubber.height:.4g} is under the displacement of {self.displacement:g}."
            )
        if abs(size.period / self.period - 1) > 0.05:
            warn(f"The height adopted gives a period of {size.period:.3g} s, not {self.period:g} s.")
        if rubber.height > rubber.diameter / 2:
            warn(
                f"A bearing of diameter {rubber.diameter:.4g} needs {rubber.height:.4g} of rubber. One so "
                "slender may buckle, which is not checked here. Load each bearing more, or use softer rubber."
            )
