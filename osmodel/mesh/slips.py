"""Warnings of numbers that are valid, but so far from any real building that they are likely slips."""

import math

from osmodel.constants import STANDARD_GRAVITY
from osmodel.errors import warn
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import named
from osmodel.mesh.plan import structure_reaches
from osmodel.model.bearings import Bearing
from osmodel.model.sliders import Friction, FrictionPendulum, Slider
from osmodel.model.units import Units

DENSEST = 15e3
"""In N/m³ of a storey's whole volume. Buildings have 2e3 to 5e3; a weight as a mass gives tenfold."""
SOFTEST_BEAM, SOFTEST_WALL = 5e9, 0.4e9
"""In Pa: below any timber, and below any fired masonry. Concrete in tonf/m² taken for kN/m² has 2.5e9."""
OFF_CENTER = 0.25
"""Of the structure's width. A centre of mass left at a corner is 0.5 from the middle."""
SOFTEST_RUBBER = 7.0
"""In s. Rubber layers have periods of 2 to 4 s, and a weight taken for a mass triples them."""


def warn_of_slips(mesh: Mesh) -> None:
    """Warn of each likely slip, by its key."""
    model, units = mesh.model, mesh.model.units
    standard = STANDARD_GRAVITY / units.metres
    if abs(units.gravity / standard - 1) > 0.05:
        warn(f"units.g is {units.gravity:g}, but gravity is {standard:.6g} {units.length}/s². Check it.")
    in_space = {id(member.section) for member in mesh.members if not member.flat}
    for name, section in model.sections.items():
        if id(section) in in_space and section.A and not (section.I_minor and section.J):
            warn(
                f"Section {name!r} is in the grid without 'I_minor' or 'J'. A missing I_minor is taken as I, "
                "and a missing J as zero."
            )
    for name in dict.fromkeys(group.bearing for group in model.isolators):
        _doubt_bearing(f"bearings.{name}", model.bearings[name], units)
    _doubt_moduli(mesh)
    _doubt_masses(mesh)
    _doubt_centers(mesh)
    _doubt_beam_loads(mesh)
    _doubt_shallow(mesh)
    _doubt_rubber(mesh)


def _doubt_beam_loads(mesh: Mesh) -> None:
    if mesh.model.vertical and (loaded := [m for m in mesh.members if m.loads and m.section.yielding]):
        warn(
            f"loads: under vertical behaviour the weight acts on the column heads, so {named(loaded)} will "
            "yield as if unloaded. Allow for the moments of those loads, or remove 'vertical'."
        )


def _doubt_shallow(mesh: Mesh) -> None:
    for label in dict.fromkeys(device.label for device in mesh.isolators) if mesh.model.vertical else ():
        if getattr(mesh.model.bearings[label], "geometry", None) == "shallow":
            warn(
                f"Bearing {label!r} is shallow, so it pushes back with its static load however its real load "
                'changes, and its peak shear may be low. With vertical behaviour use geometry = "sphere".'
            )


def _doubt_bearing(key: str, bearing: Bearing, units: Units) -> None:
    def doubt(name: str, value: float, power: int, possible: tuple[float, float], usual: float) -> None:
        """The range and the usual value are in metres to that power."""
        size, unit = units.metres**power, units.length if power == 1 else f"s/{units.length}"
        if not possible[0] <= value * size <= possible[1]:
            warn(
                f"{key}.{name} is {value:g} {unit}, where about {usual / size:.2g} is usual. "
                f"Check that it is in {unit}."
            )

    if give := getattr(bearing, "yield_displacement", None):
        possible, usual = ((1e-6, 0.02), 0.0005) if isinstance(bearing, Slider) else ((1e-4, 0.15), 0.015)
        doubt("yield_displacement", give, 1, possible, usual)
    if isinstance(bearing, FrictionPendulum):
        doubt("radius", bearing.radius, 1, (0.1, 50.0), 2.5)
    friction = getattr(bearing, "friction", None)
    if isinstance(friction, Friction) and friction.slow < friction.fast:
        doubt("friction.rate", friction.rate, -1, (2.0, 500.0), 40.0)


def _doubt_moduli(mesh: Mesh) -> None:
    units = mesh.model.units
    pascals = units.newtons / units.metres**2
    for name, material in mesh.model.materials.items():
        kinds = {member.kind for member in mesh.members if member.material is material}
        if kinds and material.E * pascals < (SOFTEST_BEAM if "beam" in kinds else SOFTEST_WALL):
            warn(
                f"materials.{name}.E is {material.E * pascals / 1e9:.3g} GPa, where concrete has about 25. "
                f"Check that it is in {units.force}/{units.length}²."
            )


def _doubt_centers(mesh: Mesh) -> None:
    for floor, reach in zip(mesh.floors, structure_reaches(mesh), strict=True):
        if mesh.model.planar or floor.level.center or floor.level.outline:
            continue
        ends = [(min(along), max(along)) for along in reach if along]
        if any(high > low and abs(low + high) / 2 > OFF_CENTER * (high - low) for low, high in ends):
            warn(
                f"levels[{floor.name!r}].center is not given, so the mass stands at [0, 0], far from the middle "
                "of the structure. Give it, even if that is meant."
            )
            return


def _doubt_masses(mesh: Mesh) -> None:
    units = mesh.model.units
    for floor in mesh.floors:
        area = floor.level.area
        if floor.isolated or not (floor.level.mass and area):
            continue
        pressure = floor.mass * units.gravity / area
        if pressure * units.newtons / units.metres**2 > DENSEST * max(floor.height * units.metres, 3.0):
            usual = 10e3 * units.metres**2 / units.newtons
            warn(
                f"levels[{floor.name!r}].mass makes the floor weigh {pressure:.3g} "
                f"{units.force}/{units.length}², where about {usual:.2g} is usual. Mass is in "
                f"{units.force}·s²/{units.length}: give a weight as 'weight'."
            )
            return


def _doubt_rubber(mesh: Mesh) -> None:
    layers: dict[int, float] = {}
    for device in mesh.isolators:
        level = mesh.nodes[device.upper].level
        # Rubber beside sliders may be as soft as it likes.
        layers[level] = layers.get(level, 0.0) + (device.value._spring or math.inf)
    units = mesh.model.units
    for level, stiffness in layers.items():
        period = math.tau * math.sqrt(mesh.carried_by(level) / stiffness)
        if period > SOFTEST_RUBBER:
            warn(
                f"The isolators below level {mesh.floors[level].name!r} give a period of {period:.3g} s, "
                "where 2 to 4 s is usual. Check that each one's stiffness is in "
                f"{units.force}/{units.length}, and that no weight is given as a mass."
            )
