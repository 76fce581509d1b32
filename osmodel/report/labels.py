"""What each quantity is called, and its unit."""

from typing import NamedTuple

from osmodel.constants import STANDARD_GRAVITY
from osmodel.model.units import Units
from osmodel.report.language import Translator

_LENGTH, _FORCE, _MOMENT, _ACCELERATION, _DRIFT = "{L}", "{F}", "{F}·{L}", "{L}/s²", "{L}/{L}"
_QUANTITIES = {
    "ux": ("Displacement X", _LENGTH),
    "uy": ("Displacement Y", _LENGTH),
    "uz": ("Displacement Z", _LENGTH),
    "rx": ("Rocking about X", "rad"),
    "ry": ("Rocking about Y", "rad"),
    "rz": ("Twist", "rad"),
    "vx": ("Velocity X", "{L}/s"),
    "vy": ("Velocity Y", "{L}/s"),
    "vrz": ("Twist velocity", "rad/s"),
    "ax": ("Acceleration X", _ACCELERATION),
    "ay": ("Acceleration Y", _ACCELERATION),
    "az": ("Acceleration Z", _ACCELERATION),
    "drift_x": ("Drift X", _DRIFT),
    "drift_y": ("Drift Y", _DRIFT),
    "corner_drift_x": ("Corner drift X", _DRIFT),
    "corner_drift_y": ("Corner drift Y", _DRIFT),
    "torsion_ratio_x": ("Torsion ratio X", ""),
    "torsion_ratio_y": ("Torsion ratio Y", ""),
    "shear_x": ("Shear X", _FORCE),
    "shear_y": ("Shear Y", _FORCE),
    "torque": ("Torque", _MOMENT),
    "fx": ("Force X", _FORCE),
    "fy": ("Force Y", _FORCE),
    "displacement": ("Displacement", _LENGTH),
    "deformation": ("Deformation", _LENGTH),
    "uplift": ("Uplift", _LENGTH),
    "penetration": ("Penetration", _LENGTH),
    "speed": ("Speed of approach", "{L}/s"),
    "force": ("Force", _FORCE),
    "shear": ("Shear", _FORCE),
    "shear_minor": ("Minor shear", _FORCE),
    "shear_strain": ("Shear strain", ""),
    "axial": ("Axial force", _FORCE),
    "axial_min": ("Least axial force", _FORCE),
    "axial_max": ("Greatest axial force", _FORCE),
    "moment": ("Moment", _MOMENT),
    "moment_minor": ("Minor moment", _MOMENT),
    "torsion": ("Torsional moment", _MOMENT),
    "curvature": ("Curvature", "1/{L}"),
    "plastic_rotation": ("Plastic rotation", "rad"),
    "eccentricity": ("Eccentricity", _LENGTH),
    "energy": ("Energy", _MOMENT),
    "period": ("Period", "s"),
    "frequency": ("Frequency", "Hz"),
    "mass_x": ("Mass ratio X", ""),
    "mass_y": ("Mass ratio Y", ""),
    "mass_rz": ("Mass ratio in twist", ""),
    "mass ratio x": ("Mass ratio X", ""),
    "mass ratio y": ("Mass ratio Y", ""),
    "mass ratio rz": ("Mass ratio in twist", ""),
    "x": ("X", _LENGTH),
    "y": ("Y", _LENGTH),
    "elevation": ("Elevation", _LENGTH),
    "weight": ("Weight", _FORCE),
    "inertia": ("Polar inertia", "{F}·s²·{L}"),
    "swing": ("Remaining swing", _LENGTH),
    "unscaled_shear": ("Unscaled base shear", _FORCE),
    "least_shear": ("Least base shear", _FORCE),
    "sa": ("Spectral acceleration", "g"),
    "base_shear": ("Base shear", _FORCE),
}
"""A quantity that is not here goes by its column's name, without a unit."""


class Scale(NamedTuple):
    """How a quantity is plotted."""

    label: str
    factor: float


class Labels:
    """The words for one model's quantities, in one language."""

    def __init__(self, units: Units, translate: Translator) -> None:
        self.units, self.translate = units, translate

    def name(self, column: str) -> str:
        """Return a quantity's name, or a table's."""
        return self.translate(_QUANTITIES.get(column, (column.replace("_", " ").capitalize(),))[0])

    def heading(self, column: str) -> str:
        """Return a quantity's name with the model's unit for it."""
        unit = _unit(column).format(L=self.units.length, F=self.units.force)
        return f"{self.name(column)} ({unit})" if unit else self.name(column)

    def scale(self, column: str) -> Scale:
        """Return the label of a quantity's axis. Accelerations are drawn in standard g, and drifts in per cent."""
        if _unit(column) == _ACCELERATION:
            return Scale(f"{self.name(column)} (g)", self.units.metres / STANDARD_GRAVITY)
        if _unit(column) == _DRIFT:
            return Scale(f"{self.name(column)} (%)", 100.0)
        return Scale(self.heading(column), 1.0)

    def side(self, name: str) -> str:
        """Return what to call one of two results that stand side by side."""
        if name in ("statespace", "first", "second", "isolated", "fixed"):
            return self.name(name.replace("statespace", "state space").replace("fixed", "fixed base"))
        return "OpenSees" if name == "opensees" else name


def _unit(column: str) -> str:
    return _QUANTITIES.get(column, ("", ""))[1]
