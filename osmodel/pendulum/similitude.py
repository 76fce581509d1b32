"""Scale models: the same building and the same earthquake at another size, under the same gravity."""

import math
from dataclasses import replace
from typing import Any, overload

from osmodel.errors import InputError, UnsupportedError, warn
from osmodel.model.analyses.history import ForceHistory, History
from osmodel.model.analyses.modal import Modal
from osmodel.model.analyses.pushover import Pushover
from osmodel.model.analyses.static import Static
from osmodel.model.dampers import ViscousDamper
from osmodel.model.model import Model, require_model
from osmodel.model.motion import Motion
from osmodel.model.sliders import Slider
from osmodel.motions.record import Component, Record
from osmodel.values import Positive, Value

_KEYS = {
    (
        0,
        0,
    ): """format g angle poisson cracked rigid_zones walls Brace.bays hardening live_fraction exponent ratio
        layer_ratio modes damping_ratio axial_damping strain_capacity sharpness friction frictions
        friction_factor slow fast pressure_exponent restitution scale substeps rz dead live peak_strain
        ultimate_strain residual bars interior rotation_capacity steps pattern""",
    (0, 1): """elevation center size outline origin bays length thickness width b h diameter inner_diameter
        height x y omit at spans rigid_ends radius radii capacity capacities clearance yield_displacement
        displacement ux uy cover bar_diameter hinge_length""",
    (0, 2): "A",
    (0, 4): "I I_minor J",
    (0, 0.5): "dt duration vx vy",
    (0, -0.5): "rate vrz",
    (1, 0): """mass weight dead_weight live_weight Isolators.load reference_load strength slip_force
        yield_force point fx fy""",
    (1, 1): "rocking rotational_stiffness mz moment moment_minor",
    (1, 2): "inertia",
    (1, -0.5): "coefficient",
    (1, -1): "stiffness vertical axial_stiffness post_yield_stiffness uniform",
    (1, -2): "E G shear_modulus lead_yield_stress load dead_load live_load Concrete.strength Steel.strength",
    (1, -3): "subgrade_modulus",
}
"""The keys that go as each power of force and of length. Time goes as the root of length, and so mass as force."""
_POWERS = {key: powers for powers, keys in _KEYS.items() for key in keys.split()}


class Similitude(Value):
    """Scale factors, each the scale model's over the prototype's. Accelerations and strains stay as they are."""

    length: Positive
    """On every length, such as 1/7."""
    stress: Positive = 1.0
    """On moduli and pressures. At 1 the materials are the same, and the scale model needs added mass."""

    @property
    def time(self) -> float:
        """The root of `length`; velocities go as this too."""
        return math.sqrt(self.length)

    @property
    def force(self) -> float:
        """`stress` times the square of `length`; masses go as this too."""
        return self.stress * self.length**2

    @overload
    def record(self, record: Record) -> Record: ...
    @overload
    def record(self, record: Component) -> Component: ...
    def record(self, record: Record | Component) -> Record | Component:
        """Return a record or a component with its time scaled."""
        if isinstance(record, Component):
            return replace(record, dt=record.dt * self.time)
        if not isinstance(record, Record):
            raise InputError(f"Give a record or a component, as read_record returns, not {record!r:.60}.")
        notes = (*record.notes, f"Time scaled by {self.time:.6g}.")
        return replace(record, components=tuple(self.record(part) for part in record.components), notes=notes)

    def model(self, model: Model) -> Model:
        """Return the scale model, with its modal and static analyses, pushovers and histories, in the same units.

        Friction's rate with speed is scaled too, so that the two behave alike; a real liner's would not be.
        Spectra, their analyses and a design belong to the prototype, and are left out with a warning.
        """
        require_model(model)
        kept = [
            analysis
            for analysis in model.analyses
            if isinstance(analysis, Modal | Static | History | Pushover)
        ]
        if len(kept) < len(model.analyses) or model.design:
            warn("The scale model leaves out the design and the analyses by a code, which do not scale.")
        metres = model.units.metres
        # Defaults that are lengths must be stated, or they would stay at full size.
        sliders = {
            name: bearing.replace(yield_displacement=bearing._give(metres))
            for name, bearing in model.bearings.items()
            if isinstance(bearing, Slider)
        }
        dampers = [
            damper.replace(stiffness=damper._brace(metres)) if isinstance(damper, ViscousDamper) else damper
            for damper in model.dampers
        ]
        stated = {"bearings": model.bearings | sliders, "dampers": dampers}
        scaled: Model = self._value(model.replace(analyses=kept, spectra={}, design=None, **stated))
        return scaled

    def _value(self, value: Any) -> Any:
        if isinstance(value, Motion):
            return self.record(value.read())
        keys = value.model_fields_set
        return value.replace(**{key: self._entry(getattr(value, key), value, key) for key in keys})

    def _entry(self, entry: Any, owner: Value, key: str) -> Any:
        if isinstance(entry, Value):
            return self._value(entry)
        if isinstance(entry, dict):
            return {name: self._entry(item, owner, key) for name, item in entry.items()}
        if isinstance(entry, tuple):
            return tuple(self._entry(item, owner, key) for item in entry)
        if isinstance(entry, bool) or not isinstance(entry, int | float):
            return entry
        of_force, of_length = _powers(owner, key)
        return entry * self.force**of_force * self.length**of_length if of_force or of_length else entry


def _powers(owner: Value, key: str) -> tuple[float, float]:
    if isinstance(owner, ViscousDamper) and key == "coefficient":
        return 1, -owner.exponent / 2
    if isinstance(owner, ForceHistory) and key == "values":
        return 1, int(owner.direction == "mz")
    found = _POWERS.get(f"{type(owner).__name__}.{key}") or _POWERS.get(key)
    if found is None:
        raise UnsupportedError(f"The key {key!r} of {type(owner).__name__} has no known scale. Leave it out.")
    return found
