"""Chapters 1 and 3: the planar frame, its energy, the bridge and mid-storey isolation."""

import numpy as np

import osmodel
from osmodel import isolation


def as_frame(model):
    return model.replace(
        planes=[osmodel.Frame(name="frame", bays=[4], columns="column", beams="beam", axial=False)]
    )


def pushed(forces, model, engine):
    return isolation.fixed_base(model).run(osmodel.Static(fx=forces), engine=engine).levels


def newmark(method, model, engine):
    history = model.analysis("quake").replace(method=method, substeps=1)
    return model.run(history, engine=engine)


def pair(model, engine):
    return isolation.against_fixed(model, "quake", engine=engine)


def finely(model, tenths, engine):
    return isolation.against_fixed(model, tenths.replace(substeps=1), engine=engine)


def energies(result):
    energy = result.energy
    lost = energy.viscous[-1] + energy.dissipated[-1]
    return [
        energy.input_absolute.max(),
        energy.input.max(),
        lost,
        energy.strain.max(),
        energy.kinetic_absolute.max(),
    ]


def bridge():
    units = osmodel.Units(force="tonf", length="m", g=9.8)
    return isolation.SimpleBridge(
        units=units,
        deck_mass=50,
        piers=2,
        pier_height=6,
        pier_stiffness=2500,
        bearing_stiffness=275,
        pier_mass=5,
    )


def el_centro(records):
    return osmodel.read_record(records["elcentro_NS_full.dat"], units="g").component().scaled(9.8 / 9.80665)


def stacked(result):
    """Return peaks from the top down: floors over the layer, the bearings, and the substructure."""
    moved = result.series("levels")["ux"]
    parts = [moved[name] - moved["layer"] for name in ("5", "4", "3")]
    return np.abs([*parts, moved["layer"] - moved["2"], moved["2"], moved["1"]]).max(axis=1)
