"""Bearings and dampers against their closed forms, and the engines against each other."""

import math

import numpy as np
import pytest
from buildings import LEAD, PENDULUM, G, assert_engines_agree, block, eccentric, el_centro, motion, oscillator

import osmodel as om

WEIGHT = 100 * G


def test_lead_rubber_follows_its_two_slopes(engine):
    model = block(LEAD)
    moved = [model.run(om.Static(fx=[force]), engine=engine).levels.ux["slab"] for force in (17, 90)]
    assert moved == pytest.approx([17 / 3400, (90 - 30) / 400], rel=1e-7)


def test_a_shallow_pendulum_slides_at_its_slow_friction(engine):
    bearing = PENDULUM | {"geometry": "shallow", "friction": {"slow": 0.03, "fast": 0.08, "rate": 20}}
    result = block(bearing).run(om.Static(fx=[0.43 * WEIGHT]), engine=engine)
    assert list(result.isolators.loc[1, ["displacement", "axial_max"]]) == pytest.approx(
        [0.8, WEIGHT], rel=1e-7
    )


@pytest.mark.parametrize("ratio", [0.1, 0.5])
def test_state_space_slides_on_the_true_sphere(ratio):
    force = WEIGHT * math.tan(math.asin(ratio) + math.atan(0.06))
    result = block(PENDULUM).run(om.Static(fx=[force]), engine="statespace")
    assert result.levels.ux["slab"] == pytest.approx(2 * ratio, rel=1e-7)


def test_opensees_follows_its_own_element_and_says_when_that_leaves_the_sphere():
    force = WEIGHT * 0.36 / (1 - 0.3 * 0.36)
    with pytest.warns(om.OsmodelWarning, match="singleFPBearing.*shallow"):
        result = block(PENDULUM).run(om.Static(fx=[force]))
    assert result.levels.ux["slab"] == pytest.approx(0.6, rel=1e-6)


def test_secant_stiffness_and_equivalent_damping(engine):
    result = block(LEAD).run(om.Modal(displacement=0.2), engine=engine)
    secant = 400 + 30 / 0.2
    expected = [math.tau * math.sqrt(100 / secant), 4 * 30 * 0.19 / (math.tau * secant * 0.2**2)]
    assert [*result.periods, *result.damping_ratios] == pytest.approx(expected)


def test_high_damping_rubber_gives_back_what_was_measured(engine):
    rubber = {"diameter": 0.7, "height": 0.2, "shear_modulus": 500}
    bearing = om.HighDamping(rubber=rubber, damping_ratio=0.15, displacement=0.2, yield_displacement=0.015)
    result = block(bearing).run(om.Modal(displacement=0.2), engine=engine)
    assert [result.K.iloc[0, 0], *result.damping_ratios] == pytest.approx(
        [500 * math.pi * 0.35**2 / 0.2, 0.15]
    )


def test_shear_strain_beyond_capacity_warns():
    bearing = om.Elastomeric(
        rubber={"diameter": 0.5, "height": 0.1, "shear_modulus": 400, "strain_capacity": 2}
    )
    with pytest.warns(om.OsmodelWarning, match="shear strain of 250%"):
        result = block(bearing).run(om.Static(fx=[2.5 * 400 * math.pi / 16]), engine="statespace")
    assert result.isolators.shear_strain[1] == pytest.approx(2.5)
    assert "250%" in result.warnings[0]


def test_bouc_wen_loads_along_a_hyperbolic_tangent(engine):
    force = 400 * 0.012 + 30 * math.tanh(1.2)
    result = block(LEAD | {"hysteresis": "bouc_wen"}).run(om.Static(fx=[force]), engine=engine)
    # OpenSees takes 500 backward-Euler steps, whose error is of the order of one of them.
    assert result.levels.ux["slab"] == pytest.approx(
        0.012, rel={"opensees": 2e-3, "statespace": 1e-7}[engine]
    )


def test_a_released_slider_loses_twice_its_friction_each_half_swing(engine):
    bearing = PENDULUM | {"geometry": "shallow", "friction": 0.03, "yield_displacement": 1e-4}
    analysis = om.History(initial=[om.InitialState(level="slab", ux=0.4)], duration=1.6, dt=0.01)
    result = block(bearing).run(analysis, engine=engine)
    # The give of 0.1 mm at the start, and the sampling of the far peak, are each below 1e-3 of the swing.
    assert result.series()["ux"]["slab"].min() == pytest.approx(-(0.4 - 2 * 0.03 * 2), rel=3e-3)
    assert result.energy.error < 0.005


@pytest.mark.parametrize("bearing", [LEAD, PENDULUM, PENDULUM | {"geometry": "shallow"}])
def test_engines_agree_on_a_release(bearing):
    state = {"ux": 0.08, "uy": -0.03, "vy": 0.2}
    initial = [om.InitialState(level=level, **state) for level in ("base", "1")]
    assert_engines_agree(eccentric(bearing), om.History(initial=initial, duration=0.5, dt=0.01))


def cycled(damper, engine):
    """Drive a damper through sine cycles of 0.05 m at 1 Hz with a mass that it cannot disturb."""
    model = oscillator(1.0, 0.0, mass=1e9).replace(
        dampers=[{"name": "it", "between": ["ground", "top"], **damper}]
    )
    start = om.InitialState(level="top", vx=0.05 * math.tau)
    result = model.run(om.History(initial=[start], duration=2, dt=0.005, substeps=4), engine=engine)
    lost = result.energy.devices["it"]
    return result.dampers.force["it"], lost[-1] - lost[200]


SPEED = 0.05 * math.tau
POWER_LOOP = 4 * math.gamma(1.25) * math.gamma(0.5) / math.gamma(1.75) / 2
LOOPS = {
    "linear": ({"type": "viscous", "coefficient": 80}, 80 * SPEED, math.pi * 80 * SPEED * 0.05),
    "braced": (
        {"type": "viscous", "coefficient": 80, "stiffness": 6000},
        80 * SPEED / math.hypot(1, 80 * math.tau / 6000),
        math.pi * 80 * SPEED * 0.05 / (1 + (80 * math.tau / 6000) ** 2),
    ),
    "power": (
        {"type": "viscous", "coefficient": 80, "exponent": 0.5},
        80 * SPEED**0.5,
        POWER_LOOP * 80 * SPEED**0.5 * 0.05,
    ),
    "viscoelastic": (
        {"type": "viscoelastic", "stiffness": 500, "coefficient": 80},
        math.hypot(25, 80 * SPEED),
        math.pi * 80 * SPEED * 0.05,
    ),
    "friction": ({"type": "friction", "stiffness": 4000, "slip_force": 40}, 40, 4 * 40 * 0.04),
    "metallic": (
        {"type": "metallic", "stiffness": 4000, "yield_force": 40, "hardening": 0.1},
        56,
        4 * 36 * 0.04,
    ),
}


@pytest.mark.parametrize("kind", LOOPS)
def test_a_dampers_loop(engine, kind):
    damper, force, area = LOOPS[kind]
    # 200 samples a cycle miss a peak by 1e-4; the power law's default brace takes 3e-4 of the loop.
    assert cycled(damper, engine) == pytest.approx((force, area), rel=1e-3)


DEVICES = {
    "lead": (LEAD, []),
    "bouc-wen": (LEAD | {"hysteresis": "bouc_wen", "sharpness": 1.5}, []),
    "sphere": (PENDULUM | {"friction": {"slow": 0.03, "fast": 0.07, "rate": 20}}, []),
    "shallow, far out": (PENDULUM | {"geometry": "shallow", "radius": 0.3}, []),
    "dampers": (
        {"type": "elastomeric", "stiffness": 400, "damping_ratio": 0.05},
        [
            {
                "type": "viscous",
                "between": ["ground", "base"],
                "coefficient": 60,
                "exponent": 0.4,
                "angle": 20,
            },
            {
                "type": "viscoelastic",
                "between": ["ground", "1"],
                "coefficient": 30,
                "stiffness": 100,
                "at": [8, 0],
                "angle": 90,
            },
            {"type": "friction", "between": ["1", "base"], "stiffness": 9e3, "slip_force": 3, "at": [0, 6]},
            {
                "type": "metallic",
                "between": ["ground", "base"],
                "stiffness": 2e3,
                "yield_force": 12,
                "hardening": 0.05,
                "angle": 100,
            },
        ],
    ),
}


@pytest.mark.parametrize("kind", DEVICES)
def test_engines_agree_under_two_components(kind):
    bearing, dampers = DEVICES[kind]
    model = eccentric(bearing, dampers=[damper | {"name": damper["type"]} for damper in dampers])
    # Under a given force singleFPBearing is 1 % from the sphere even here: each is pinned to its own law above.
    static = [] if kind == "sphere" else [om.Static(fx=[60, 90], fy=[0, 50])]
    results = assert_engines_agree(model, om.Modal(), *static, el_centro(3.0, scale=1.5))
    for result in results:
        assert result.energy.error < 0.005
        assert all(np.diff(lost).min() >= 0 and lost[-1] > 0 for lost in result.energy.devices.values())


@pytest.mark.parametrize(("solver", "least", "most"), [("opensees", 0.9, 1.3), ("statespace", 1.7, 2.3)])
def test_order_of_convergence_on_a_turning_path(solver, least, most):
    """Radial return is first order; the closed-form flow is second."""
    time = 0.02 * np.arange(101)
    ground = {
        "x": motion(3 * np.sin(4 * time), 0.02),
        "y": motion(3 * (1 - np.cos(4 * time)) * np.cos(3 * time), 0.02),
    }
    model = eccentric(LEAD, storeys=0, planes=[])
    paths = [
        model.run(om.History(**ground, substeps=n), engine=solver).series()["ux"]["base"] for n in (4, 8, 16)
    ]
    assert least < math.log2(np.linalg.norm(paths[0] - paths[1]) / np.linalg.norm(paths[1] - paths[2])) < most


def test_a_run_that_does_not_converge_raises(engine):
    model = block(PENDULUM | {"radius": 0.2, "friction": 0.02})
    with pytest.raises(om.ConvergenceError, match=r"t = \d"):
        model.run(om.History(x=motion([45] * 100, 0.01), substeps=4), engine=engine)


def test_a_nearly_rigid_storey_on_yielding_bearings():
    levels = [om.Level(name=name, elevation=z, mass=20) for name, z in (("slab", 0), ("1", 3))]
    model = block(LEAD).replace(levels=levels, planes=[om.Springs(name="S", stiffness=[1e11])])
    assert model.run(om.Static(fx=[1, 1]), engine="statespace").levels.ux["1"] == pytest.approx(
        2 / 3400, rel=1e-6
    )


def test_a_set_step_that_is_too_long_for_a_light_mass_warns():
    levels = [
        om.Level(name=name, elevation=z, mass=mass) for name, z, mass in (("slab", 0, 0.01), ("1", 3, 50))
    ]
    model = block(LEAD).replace(levels=levels, planes=[om.Springs(name="S", stiffness=[3e4])])
    with pytest.warns(om.OsmodelWarning, match="too few for the lightest mass"):
        model.run(om.History(x=motion([0, 1, 0], 0.01), substeps=1), engine="statespace")


@pytest.mark.parametrize("bearing", [LEAD, {"type": "friction_pendulum", "radius": 2, "friction": 0.06}])
def test_a_coarse_record_gives_what_the_same_motion_sampled_finely_does(bearing):
    model = block(bearing, mass=60).replace(
        levels=[om.Level(name="slab", elevation=0, mass=60), om.Level(name="roof", elevation=3, mass=40)],
        planes=[om.Springs(name="storey", stiffness=[1e4])],
    )
    for seed in range(8):
        coarse = np.r_[0, np.random.default_rng(seed).normal(size=40)]
        fine = np.interp(np.arange(2001) / 50, np.arange(41), coarse)
        found = model.run(om.History(x=motion(coarse, 0.05)), engine="statespace").series()["ax"]
        exact = model.run(om.History(x=motion(fine, 0.001), substeps=10), engine="statespace").series()["ax"]
        # Half the cross-check's 5 % on accelerations is an engine's own share.
        assert np.abs(found.to_numpy() - exact.to_numpy()[::50]).max() < 0.025 * found.abs().max().max()


def test_a_spectrum_analysis_leaves_a_dampers_force_unknown():
    model = oscillator(1, 0.05).replace(
        dampers=[om.ViscousDamper(name="oil", between=("ground", "top"), coefficient=10)],
        spectra={"flat": om.TableSpectrum(periods=[0], sa=[0.5])},
    )
    result = model.run(om.Spectral(spectrum="flat", direction="x", damping_rule="e031"), engine="statespace")
    assert result.to_dict()["dampers"]["oil"] == {"deformation": result.levels.ux["top"], "force": None}


def test_flat_sliders_alone_ask_for_a_displacement(engine):
    with pytest.raises(om.ModelError, match="give the analysis a 'displacement'"):
        block({"type": "flat_slider", "friction": 0.05}).run(om.Modal(), engine=engine)
