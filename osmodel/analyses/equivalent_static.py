"""The equivalent static method."""

from functools import partial

import numpy as np

from osmodel.analyses.base_shear import base_shear
from osmodel.analyses.directions import Directions, with_motion_scaled
from osmodel.analyses.linear import (
    LinearBuilding,
    acting,
    distribution,
    floor_steps,
    lever,
    line_of_action,
    storey_sums,
    widths_across,
)
from osmodel.analyses.linearity import doubt_linearity
from osmodel.analyses.run import Runner
from osmodel.arrays import Floats
from osmodel.model.analyses.equivalent_static import EquivalentStatic
from osmodel.model.analyses.seismic import along
from osmodel.results.equivalent_static import EquivalentStaticResult

RULE_RATIO = 0.1
"""The accidental eccentricity of the Mendoza and NAA-80 rules (Sentinelli, section 16)."""
_AMPLIFIED = {"mendoza": (1.5, 1.5), "naa-80": (1.5, 1.0), "unc": (1.0, 1.0)}
"""The factor on the static eccentricity where the accidental one adds to it, and where it takes away."""


def analyse(runner: Runner, analysis: EquivalentStatic) -> EquivalentStaticResult:
    mesh = runner.mesh
    building, shares = LinearBuilding(mesh, runner.engine.modes(None)), distribution(mesh, analysis.exponent)
    by_direction, by_case, loads, motion = {}, {}, list[Floats](), []
    cases: dict[int, list[partial[Floats]]] = {axis: [] for axis in analysis._axes}
    for axis in analysis._axes:
        by_direction["xy"[axis]] = steps = base_shear(building, analysis, axis)
        forces = steps["base_shear"] * shares
        shears, central = storey_sums(forces), acting(forces, axis)
        static = line_of_action(mesh, central, axis) - building.resistance_line(shares, axis)
        for label, design in _eccentricities(building, analysis, axis, shares, static).items():
            added = floor_steps(lever(axis) * shears * (design - static))
            cases[axis].append(partial(_magnitude, len(loads)))
            loads.append(central + acting(added, 2))
            motion.append(along(analysis.displacement_factor, axis))
            found = by_case["xy"[axis] + label] = {"force": forces, "shear": shears}
            if not mesh.model.planar:
                found |= {"eccentricity": design, "torque": lever(axis) * shears * design}
    applied = np.concatenate(loads, axis=-1)
    response = with_motion_scaled(building.under(applied), np.array(motion))
    directions = Directions(cases, analysis.orthogonal)
    result = EquivalentStaticResult(
        **runner.about(analysis),
        _figures=directions.figures(building, response),
        _response=response,
        _reduce=directions,
        _forces=applied,
        _by_direction=by_direction,
        _by_case=by_case,
    )
    doubt_linearity(result)
    return result


def _eccentricities(
    building: LinearBuilding, analysis: EquivalentStatic, axis: int, shares: Floats, static: Floats
) -> dict[str, Floats]:
    """Return each case's distance from each storey's centre of rigidity to its shear.

    The accidental part goes to the same side in every storey, whichever side the static one lies on.
    """
    rule = analysis.torsion
    ratio = RULE_RATIO if rule and analysis.accidental is None else analysis.accidental
    offset = ratio * widths_across(building.mesh, axis) if ratio else np.zeros(len(shares))
    if rule is None:
        # Each floor's own force moves, so a storey's shear moves by the mean of those above it.
        offset = storey_sums(shares * offset) / storey_sums(shares)
        return {"+": static + offset, "-": static - offset} if ratio else {"": static}
    found = {
        label: np.where(side * static >= 0, *_AMPLIFIED[rule]) * static + side * offset
        for label, side in (("+", 1), ("-", -1))
    }
    # With the case that does not twist among them, torsion can only add to a plane's force.
    return found | {"0": np.zeros(len(shares))} if rule == "unc" else found


def _magnitude(case: int, values: Floats) -> Floats:
    return np.abs(values[..., case])
