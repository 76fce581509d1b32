"""The designs of chapter 9's building."""

import math

import osmodel
from osmodel import design


def by_forces(model):
    return design.calculate(model)


def by_displacements(model):
    target = {"method": "displacement", "period": None, "displacement": 0.25, "drift": 0.015}
    beams = {"beam_span": 6, "beam_depth": 0.5, "yield_strain": 0.002}
    return design.calculate(model.replace(design=model.design.replace(**target, **beams)))


def floor_forces(result, shear):
    """The design's distribution of any shear."""
    forces = result.table("forces", "lower bound")["F_x"].to_numpy()
    return shear * forces / forces.sum()


def from_rounded(building, mass, displacement, reach, corner):
    """Period, stiffness and force for a displacement, on a reduced spectrum that is level at `reach`."""
    g = building.units.gravity
    at_one_second = reach * math.tau**2 / (g * corner)
    site = osmodel.codes.Asce7_2016(sms=3 * at_one_second, sm1=1.5 * at_one_second, tl=corner)
    result = design.calculate(
        building.replace(
            levels=[level.replace(weight=mass * g / 3) for level in building.levels],
            spectra={"site": site},
            design=building.design.replace(period=None, displacement=displacement, damping=0.05),
        )
    )
    return [result.value(symbol, "target") for symbol in ("T_eff", "K_eff", "V")]


def secant_stiffness(result, displacement, engine):
    """Of all the bearings of a designed model, along X."""
    matrix = result.model.run(osmodel.Modal(displacement=displacement), engine=engine).K
    return matrix.to_numpy()[::3, ::3].sum()
