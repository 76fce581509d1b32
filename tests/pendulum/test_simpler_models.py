"""Effective properties, and the one-, three- and six-freedom models."""

import math

import numpy as np
import pytest
from buildings import CONCRETE, SI, G, motion

import osmodel as om
from osmodel import pendulum

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
SYSTEM = pendulum.PendulumSystem(units=SI, weight=1000, radius=2, friction=0.05)
SIX = pendulum.SixFreedomSystem(
    units=SI, mass=100, period=0.4, vertical_ratio=8, pendulum_period=2, friction=0.06
)
LATERAL, AXIAL = 3 * 25e6 * 0.4**4 / 12 / 3**3, 25e6 * 0.4**2 / 3
"""Of one cantilever column."""


def hut(turn=0, **keys):
    """40 t on four cantilevers, each in two frames, on a slab of 10 t."""
    corner = np.exp(1j * math.radians(turn)) * np.array([0, 5j, 0, 5, 2.5 + 2.5j])
    *origins, center = np.column_stack([corner.real, corner.imag]).tolist()
    plan = {"center": center, "inertia": 100}
    model = om.Model(
        units=SI,
        materials=CONCRETE["materials"],
        sections={"post": om.Section(material=next(iter(CONCRETE["materials"])), b=0.4, h=0.4)},
        levels=[om.Level(name=n, elevation=z, mass=m, **plan) for n, z, m in (("base", 0, 10), ("1", 3, 40))],
        planes=[
            om.Frame(
                name=str(n), origin=origin, angle=turn + 90 * (n > 1), bays=[5], columns="post", beams=""
            )
            for n, origin in enumerate(origins)
        ],
        bearings={"it": om.FrictionPendulum(radius=2, friction=0.05)},
        isolators=[om.Isolators(bearing="it", below="base", at="columns")],
    )
    return model.replace(**keys)


def test_the_iteration_ends_on_the_response_of_its_own_oscillator():
    found = SYSTEM.iterate("osmodel:elcentro-180", scale=2)
    assert found.force == pytest.approx(1000 * (0.05 + found.displacement / 2))
    loop = 4 * 0.05 * 1000 * found.displacement
    assert found.damping == pytest.approx(loop / (math.tau * found.force * found.displacement))
    linear = om.Model(
        units=SI,
        planar=True,
        levels=[om.Level(name="1", elevation=3, weight=1000)],
        planes=[om.Springs(name="k", stiffness=[found.stiffness])],
        damping=om.Damping(ratio=found.damping),
    )
    moved = linear.run(om.History(x="osmodel:elcentro-180", scale=2), engine="statespace").levels.ux["1"]
    # A peak between two samples is higher by up to (ω·dt)²/8.
    assert moved == pytest.approx(found.displacement, rel=3e-4)


@pytest.mark.parametrize(("scale", "fault"), [(0.05, "too weak"), (100, "exceed the radius")])
def test_the_iteration_says_why_it_has_no_answer(scale, fault):
    with pytest.raises(om.AnalysisError, match=fault):
        SYSTEM.iterate("osmodel:elcentro-180", scale=scale)


def test_one_freedom_keeps_the_periods_in_series():
    oscillator = pendulum.OneFreedomSystem.from_model(hut(), direction="y")
    fixed = math.tau * math.sqrt(10 / LATERAL)
    assert oscillator.period == pytest.approx(fixed)
    assert oscillator.sliding_period == pytest.approx(math.hypot(fixed, math.tau * math.sqrt(2 / G)))
    assert pendulum.OneFreedomSystem.from_model(hut(), weight="building").yield_force == pytest.approx(
        2.5 * G
    )
    pushed = oscillator.model().run(om.Static(fx=[4 * G]), engine="statespace").levels.ux["roof"]
    assert pushed == pytest.approx(G / LATERAL + 2 * (0.1 - 0.05))


def test_rubber_is_refused():
    with pytest.raises(om.UnsupportedError, match="'it' is of type 'elastomeric'"):
        pendulum.OneFreedomSystem.from_model(hut(bearings={"it": om.Elastomeric(stiffness=500)}))


@pytest.mark.parametrize("turn", [0, 30])
@pytest.mark.parametrize(("shared", "times"), [("once", 1), ("per_frame", 2)])
def test_a_shared_column_counts_as_asked(turn, shared, times):
    reduced = pendulum.ThreeFreedomSystem.from_model(hut(turn), shared_columns=shared)
    expected = 4 * np.diag([LATERAL, LATERAL, times * AXIAL])
    assert reduced.stiffness.to_numpy() == pytest.approx(expected, abs=1e-7 * AXIAL)
    assert np.isfinite(reduced.shapes).all(axis=None)


def test_six_freedoms_keep_a_buildings_modes():
    six = pendulum.SixFreedomSystem.from_model(hut())
    assert six.weight == pytest.approx(50 * G)
    assert (six.radius, six.stiffness, six.vertical_stiffness) == pytest.approx((2, 4 * LATERAL, 4 * AXIAL))


def test_six_freedoms_keep_a_friction_that_follows_pressure():
    friction = om.Friction(slow=0.03, fast=0.06, rate=20, pressure_exponent=0.3, reference_load=25 * G)
    model = hut(bearings={"it": om.FrictionPendulum(radius=2, friction=friction)})
    found = pendulum.SixFreedomSystem.from_model(model).friction
    # Each of the four bearings carries half of the reference load.
    assert (found.fast, found.pressure_exponent) == pytest.approx((0.06 * 2**0.3, 0.3))


def test_p_delta_is_said_to_be_left_out():
    with pytest.warns(om.OsmodelWarning, match="'p_delta' out"):
        stiffness = pendulum.floor_stiffness(hut(p_delta=True))
    assert stiffness.iloc[0, 0] == pytest.approx(4 * LATERAL)


def test_the_gap_model_converges_on_the_planar_one():
    history = om.History(x="osmodel:elcentro-180", z="osmodel:elcentro-up", scale=2, duration=3)
    held = SIX.on_circle(history)
    result = SIX.replace(contact_ratio=1000).model(planar=True).run(history, engine="statespace")
    for name in ("base_ux", "storey_ux", "storey_uz"):
        level, way = name.split("_")
        # The contact still gives by a thousandth of the storey.
        limit = 2e-3 * held[name].abs().max()
        assert result.series()[way][level].to_numpy() == pytest.approx(held[name].to_numpy(), abs=limit)


def test_the_planar_model_refuses_to_lift_or_to_move_across():
    with pytest.raises(om.AnalysisError, match="lifts off"):
        SIX.on_circle(om.History(z=motion([0, *[-2 * G] * 20], 0.01)))
    with pytest.raises(om.ModelError, match="only along X"):
        SIX.on_circle(om.History(y="osmodel:elcentro-180"))
