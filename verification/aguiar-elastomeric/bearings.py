"""Chapter 4: bearings from their rubber, and the modal-spectral example."""

import numpy as np

import osmodel


def rubbers():
    """Return the outer and the inner bearing of table 4.1. G is worked back from its stiffnesses."""
    return [
        osmodel.Rubber(diameter=diameter, inner_diameter=0.1, height=0.4, shear_modulus=70)
        for diameter in (0.4, 0.55)
    ]


def tributary_masses(model):
    """Return the mass on a corner, an edge and an inner bearing, under a floor of 1.77 tonf/m²."""
    floor = osmodel.Level(name="base", elevation=0, load=1.77, size=(15, 15))
    return osmodel.methods.bearing_loads(model.replace(levels=[floor])).dead[[1, 2, 13]] / 9.8


def spectral(model, rule="aguiar"):
    return osmodel.isolation.simplified_response(model, "quake", method="modal_spectral", damping_rule=rule)


def floor_forces(spectral):
    return -np.diff([*spectral.peaks["shear_x"].iloc[1:], 0.0])
