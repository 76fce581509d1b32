"""Small structures with a design, for the tests of osmodel.design."""

import osmodel
from osmodel import design

UNITS = osmodel.Units(force="kN", length="m")
ASCE = osmodel.codes.Asce7_2016(sms=1.2, sm1=0.6, tl=8, earthquake="MCE")
PERU = osmodel.codes.E031_2019(e030_edition=2018, zone=3, soil="S2")
RUBBER = design.LeadRubberSizing(hardness=30, layer_thickness=0.005)
PENDULUM = design.PendulumSizing()


def level(name, elevation, center=(9, 6)):
    loads = {"dead_load": 11, "live_load": 3, "live_fraction": 0.5}
    return osmodel.Level(name=name, elevation=elevation, center=center, size=(20, 14), **loads)


def building(site=ASCE, center=(9, 6), **keys):
    """Two storeys on a 4 × 3 grid of 6 m, with a metre of overhang."""
    usual = {
        "code": "ASCE 7-16",
        "spectrum": "site",
        "response_factor": 8,
        "regular": True,
        "bounds": "class I",
    }
    usual |= {"period": 2.5, "damping": 0.12, "bearing": PENDULUM, "base_level": level("base", 0, center)}
    return osmodel.Model(
        units=UNITS,
        materials={"concrete": osmodel.Material(E=25e6)},
        sections={"any": osmodel.Section(material="concrete", b=0.6, h=0.6)},
        levels=[level("1", 3, center), level("2", 6, center)],
        grid=osmodel.Grid(x=[0, 6, 12, 18], y=[0, 6, 12], columns="any", beams="any"),
        spectra={"site": site},
        design=design.BuildingDesign(**usual | keys),
    )


def pier(**keys):
    usual = {"height": 7, "diameter": 1.5, "concrete_strength": 30e3, "steel_yield": 420e3}
    return design.Pier(bar_diameter=0.028, cap_weight=300, **usual | keys)


def bridge(**keys):
    usual = {
        "spectrum": "site",
        "spans": (25, 25, 25),
        "deck_dead_load": 130,
        "deck_width": 10,
        "deck_height": 1.5,
    }
    usual |= {"damping": 0.2, "bearing": PENDULUM, "piers": pier(), "abutments": design.Abutments()}
    site = osmodel.codes.Asce7_2016(sms=1.5, sm1=0.8, tl=5)
    return osmodel.Model(
        units=UNITS,
        spectra={"site": site},
        design=design.BridgeDesign(**usual | {"bounds": "class I"} | keys),
    )


def verdicts(result, key):
    checks = result.checks
    return set(checks["verdict"][checks["key"] == key])
