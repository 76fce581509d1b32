"""The sections that yield. Each answers in the order: axial, bending about z, bending about y, twist."""

import math

from osmodel.model.sections import Material, Section
from osmodel.model.yielding import Concrete
from osmodel.opensees.commands import Commands

SECTORS, RINGS, COVER_LAYERS = 32, 12, 3
"""How a circle is cut into fibres."""
STRIPS = 24
"""Along each side of a rectangle's core, where it bends that way."""


def yielding_section(commands: Commands, section: Section, material: Material, *, flat: bool) -> int:
    """Return the tag of a section with fibres or hinges. A `flat` one bends only in the plane of its depth."""
    define = _fibres if section.fibres else _hinges
    return commands.once((section, material, flat), lambda: define(commands, section, material, flat))


def rigidities(section: Section, material: Material) -> tuple[float, float, float, float]:
    """Return the elastic E·A, E·I about z and y, and G·J."""
    twist = material.shear_modulus * (section.torsion_constant or section.inertia)
    return material.E * section.area, material.E * section.inertia, material.E * section.minor_inertia, twist


def _hinges(commands: Commands, section: Section, material: Material, flat: bool) -> int:
    assert section.hinges
    hinges, (axial, major, minor, twist) = section.hinges, rigidities(section, material)

    def bending(moment: float | None, rigidity: float) -> int:
        if moment is None:
            return commands.elastic(rigidity)
        return commands.shared("uniaxialMaterial", "Steel01", moment, rigidity, hinges.hardening)

    laws = {
        "P": commands.elastic(axial),
        "Mz": bending(hinges.moment, major),
        "My": bending(None if flat else section._minor_yield_moment, minor),
        "T": commands.elastic(twist),
    }
    return commands.new(
        "section", "Aggregator", *(word for code, tag in laws.items() for word in (tag, code))
    )


def _concrete(commands: Commands, concrete: Concrete) -> int:
    peak = -concrete.strength, -concrete.peak_strain
    end = -concrete.strength * concrete.residual, -concrete.ultimate_strain
    return commands.shared("uniaxialMaterial", "Concrete01", *peak, *end)


def _fibres(commands: Commands, section: Section, material: Material, flat: bool) -> int:
    fibres = section.fibres
    assert fibres
    assert section.depth
    assert section.width
    cover, core = _concrete(commands, fibres.concrete), _concrete(commands, fibres.core or fibres.concrete)
    law = fibres.steel.strength, fibres.steel.E, fibres.steel.hardening
    steel = commands.shared("uniaxialMaterial", "Steel01", *law)
    # Without the flag, strains are measured from the fibres' centroid, which uneven bars move off the axis.
    tag = commands.new("section", "Fiber", "-GJ", rigidities(section, material)[3], "-noCentroid")
    top, side = section.depth / 2, section.width / 2
    y, z = top - fibres.cover, side - fibres.cover
    if section.diameter:
        commands.add("patch", "circ", core, SECTORS, RINGS, 0.0, 0.0, 0.0, y, 0.0, 360.0)
        commands.add("patch", "circ", cover, SECTORS, COVER_LAYERS, 0.0, 0.0, y, top, 0.0, 360.0)
    else:
        across, beside = (2, 1) if flat else (STRIPS, COVER_LAYERS)
        commands.add("patch", "rect", core, STRIPS, across, -y, -z, y, z)
        for low, high in ((-top, -y), (y, top)):
            commands.add("patch", "rect", cover, COVER_LAYERS, across, low, -side, high, side)
        for low, high in ((-side, -z), (z, side)):
            commands.add("patch", "rect", cover, STRIPS, beside, -y, low, y, high)
    for point in section.bar_points:
        commands.add("fiber", *point, math.pi * fibres.bar_diameter**2 / 4, steel)
    return tag
