"""Flat, double and triple sliders, and storeys that yield."""

import math
from itertools import pairwise

import pytest
from buildings import CORNERS, LEAD, G, assert_engines_agree, block, eccentric, el_centro, oscillator

import osmodel as om

WEIGHT = 100 * G
TRIPLE = {
    "type": "triple_pendulum",
    "radii": [0.4, 2, 2],
    "frictions": [0.02, 0.06, 0.1],
    "capacities": [0.1, 0.4, 0.4],
}
DOUBLE = {"type": "double_pendulum", "radii": [1, 1.5], "frictions": [0.03, 0.07], "capacities": [0.2, 0.4]}
# Where each stage starts and its du/df, from the radii: the theory of Fenz and Constantinou (2008).
STAGES = {
    "triple": (TRIPLE, [(0.02, 0.8), (0.06, 2.4), (0.1, 4.0), (0.26, 2.4), (0.30, 0.8), (0.46, None)]),
    "double": (DOUBLE, [(0.03, 1.0), (0.07, 2.5), (0.23, 1.5), (0.33, None)]),
}


@pytest.mark.parametrize("kind", STAGES)
def test_the_stages_of_a_pendulum_with_several_surfaces(engine, kind):
    from osmodel.analyses.run import running

    bearing, stages = STAGES[kind]
    expected = 0.0
    with running(block(bearing | {"yield_displacement": 1e-5}), engine) as runner:
        for (start, slope), (end, _) in pairwise(stages):
            found = runner.run(om.Static(fx=[WEIGHT * (start + end) / 2])).levels.ux["slab"]
            # The give adds up to f·uy/μ, which is below 2e-4 m.
            assert found == pytest.approx(expected + slope * (end - start) / 2, abs=2e-4)
            expected += slope * (end - start)


def test_a_triple_pendulums_secant_stiffness(engine):
    result = block(TRIPLE).run(om.Modal(displacement=0.5), engine=engine)
    force = 0.1 + (0.5 - 0.04 * 0.8 - 0.04 * 2.4) / 4
    assert result.K.iloc[0, 0] == pytest.approx(WEIGHT * force / 0.5)


def test_flat_sliders_alone_have_no_period(engine):
    with pytest.raises(om.ModelError, match="nothing resists"):
        block({"type": "flat_slider", "friction": 0.1}).run(om.Modal(), engine=engine)


MIXED = {
    "bearings": {
        "flat": {"type": "flat_slider", "friction": 0.05, "yield_displacement": 0.002},
        "lead": LEAD,
    },
    "isolators": [
        {"bearing": "flat", "below": "base", "at": CORNERS[:2], "friction_factor": [1.2, 0.8]},
        {"bearing": "lead", "below": "base", "at": CORNERS[2:]},
    ],
}
YIELDING = [plane.replace(yield_force=[30], hardening=0.05) for plane in eccentric().planes]
MODELS = {
    "triple": lambda: eccentric(TRIPLE | {"yield_displacement": 0.001, "capacities": [0.05, 0.03, 0.1]}),
    "double": lambda: eccentric(DOUBLE | {"yield_displacement": 0.001}),
    "flat and rubber": lambda: eccentric(LEAD, **MIXED),
    "yielding": lambda: eccentric(planes=YIELDING, p_delta=True),
}


@pytest.mark.parametrize("kind", MODELS)
def test_engines_agree_under_two_components(kind):
    for result in assert_engines_agree(MODELS[kind](), om.Modal(), el_centro(3.0, scale=1.5)):
        assert result.energy.error < 0.005


def test_a_yielding_storey_with_p_delta(engine):
    stiffness, leaning = 10 * math.tau**2, 10 * G / 3
    spring = om.Springs(name="spring", stiffness=[stiffness], yield_force=[8], hardening=0.2)
    model = oscillator(1.0, 0.05).replace(planes=[spring], p_delta=True)
    assert model.run(om.Modal(), engine=engine).periods[0] == pytest.approx(
        math.tau * math.sqrt(10 / (stiffness - leaning))
    )
    result = model.run(om.Static(fx=[10]), engine=engine)
    drift = (10 - 0.8 * 8) / (0.2 * stiffness - leaning)
    assert list(result.planes.iloc[0]) == pytest.approx(
        [10 + leaning * drift, drift, drift * stiffness / 8], rel=1e-6
    )
