import math

import pytest
from design_samples import PENDULUM, UNITS, building, verdicts
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import osmodel
from osmodel import design

G = 9.80665


def sized(sizing, period, damping, weight, displacement, units=UNITS):
    duty = design.Duty(
        load=1.1 * weight, greatest_load=1.6 * weight, greatest_displacement=1.3 * displacement
    )
    force = weight / units.gravity * (math.tau / period) ** 2 * displacement
    return design.size_bearing(
        sizing, duty, displacement=displacement, force=force, damping=damping, weight=weight, units=units
    )


def first_mode(bearing, weight, displacement, engine):
    model = osmodel.Model(
        units=UNITS,
        planar=True,
        levels=[osmodel.Level(name="block", elevation=0, weight=weight)],
        bearings={"sized": bearing},
        isolators=[osmodel.Isolators(bearing="sized", below="block", at=[(0, 0)])],
    )
    modal = model.run(osmodel.Modal(displacement=displacement), engine=engine)
    return modal.periods[0], modal.damping_ratios[0]


targets = {
    "period": st.floats(2.0, 3.5),
    "damping": st.floats(0.08, 0.25),
    "weight": st.floats(1500, 6000),
    "displacement": st.floats(0.2, 0.4),
}


@settings(max_examples=20, deadline=None, derandomize=True)
@given(hardness=st.floats(30, 50), **targets)
def test_a_sized_rubber_bearing_gives_back_its_target(hardness, period, damping, weight, displacement):
    try:
        found = sized(design.LeadRubberSizing(hardness=hardness), period, damping, weight, displacement)
    except design.UnreachableTargetError:
        reject()
    modal_period, modal_damping = first_mode(found.bearing, weight, displacement, "statespace")
    # Rounding changes the core's area by up to 0.5 mm over its diameter, and the rubber's likewise by 1 mm.
    rounding = 0.0005 / found.bearing.rubber.inner_diameter + 0.0012 / found.bearing.rubber.diameter
    assert modal_period == pytest.approx(period, rel=rounding / 2)
    assert modal_damping == pytest.approx(damping, rel=rounding)
    assert "fails" not in set(found.checks.query("key != 'limit.recentring'")["verdict"])


@settings(max_examples=20, deadline=None, derandomize=True)
@given(**targets)
def test_a_sized_pendulum_gives_back_its_target(period, damping, weight, displacement):
    found = sized(PENDULUM, period, damping, weight, displacement)
    modal_period, modal_damping = first_mode(found.bearing, weight, displacement, "statespace")
    # The radius is rounded to 1 mm in over 1 m. The model's slider gives 0.5 mm, of 200 or more.
    assert modal_period == pytest.approx(period, rel=5e-4)
    assert modal_damping == pytest.approx(damping, rel=4e-3)
    assert found.details.dish_diameter >= 2 * 1.3 * displacement + found.details.slider_diameter - 1e-12


def test_both_engines_find_the_target(engine):
    found = sized(design.LeadRubberSizing(hardness=45), 2.5, 0.2, 3000, 0.3)
    # As above, for a core of 0.16 m.
    assert first_mode(found.bearing, 3000, 0.3, engine) == pytest.approx((2.5, 0.2), rel=5e-3)


def test_one_layer_fewer_would_fail():
    sizing = design.LeadRubberSizing(hardness=45)
    layers = sized(sizing, 2.5, 0.2, 3000, 0.3).details.layers
    assert not sized(sizing.replace(layers=layers - 1), 2.5, 0.2, 3000, 0.3).passed


def test_the_size_does_not_depend_on_the_units():
    sizing, kip, inch = design.LeadRubberSizing(hardness=45), 4.4482216152605, 0.0254
    metric = sized(sizing, 2.5, 0.2, 3000, 0.3)
    other = sized(sizing, 2.5, 0.2, 3000 / kip, 0.3 / inch, osmodel.Units(force="kip", length="in"))
    assert other.details.layers == metric.details.layers
    assert other.bearing.rubber.diameter * inch == pytest.approx(metric.bearing.rubber.diameter)
    assert other.bearing.q_d * kip == pytest.approx(metric.bearing.q_d)


@pytest.mark.parametrize(
    ("diameter", "safety", "verdict"),
    [(0.52, 0.821, "fails"), (0.556, 1.200, "fails"), (0.6, 1.813, "passes")],
)
def test_the_textbook_bearing_is_unstable(diameter, safety, verdict):
    """Aguiar, chapter 10, example 2: 0.218·G·D⁴/(t·Tr) on the overlap at 0.29 m, over 128 tonf."""
    rubber = osmodel.Rubber(diameter=diameter, inner_diameter=0.13, height=0.35, shear_modulus=63.2)
    found = design.check_bearing(
        osmodel.LeadRubber(rubber=rubber, lead_yield_stress=1070, yield_displacement=0.03),
        design.Details(layers=39),
        design.Duty(load=128, greatest_displacement=0.29),
        displacement=0.29,
        weight=128,
        units=osmodel.Units(force="tonf", length="m"),
        bridge=True,
    )
    # 39 layers are 0.3 % thinner than the book's 9 mm.
    assert found.value("FS") == pytest.approx(safety, rel=4e-3)
    assert verdicts(found, "limit.stability") == {verdict}
    assert found.passed == (verdict == "passes")


def test_thin_layers_gain_less_than_incompressible_rubber_would():
    bearing = osmodel.Elastomeric(rubber=osmodel.Rubber(diameter=0.8, height=0.3, shear_modulus=500))
    duty, place = (
        design.Duty(load=1000, greatest_displacement=0.3),
        {"displacement": 0.3, "weight": 1000, "units": UNITS},
    )
    thick, thin = (
        design.check_bearing(
            bearing, design.Details(layers=layers, bulk_modulus=1e6), duty, **place
        ).checks.set_index("key")["capacity"]["limit.stability"]
        for layers in (45, 90)
    )
    # Shape factors of 30 and 60: the bending modulus goes as S²/(1 + 3·G·S²/K), and the load as its root.
    assert thin / thick == pytest.approx(2 * math.sqrt(2.35 / 6.4))


def test_a_bearing_displaced_past_its_diameter_has_no_capacity():
    rubber = osmodel.Rubber(diameter=0.4, height=0.2, shear_modulus=500)
    found = design.check_bearing(
        osmodel.Elastomeric(rubber=rubber),
        design.Details(layers=25),
        design.Duty(load=100, greatest_displacement=0.45),
        displacement=0.3,
        weight=100,
        units=UNITS,
    )
    assert found.value("P_cr′") == 0
    assert not found.passed


def test_what_cannot_be_checked_is_said():
    duty, place = (
        design.Duty(load=900, greatest_displacement=0.3),
        {"displacement": 0.2, "weight": 900, "units": UNITS},
    )
    bare = osmodel.LeadRubber(strength=50, post_yield_stiffness=600, yield_displacement=0.02)
    assert verdicts(design.check_bearing(bare, design.Details(), duty, **place), "limit.rubber") == {
        "not checked"
    }
    slider = design.check_bearing(
        osmodel.FrictionPendulum(radius=2, friction=0.05), design.Details(), duty, **place
    )
    assert verdicts(slider, "limit.dish") == verdicts(slider, "limit.uplift") == {"not checked"}


@pytest.mark.parametrize(
    ("sizing", "target", "reason"),
    [
        (design.LeadRubberSizing(hardness=75), (4.0, 0.1, 300, 0.5), "The nearest fails this"),
        (
            design.LeadRubberSizing(hardness=40, yield_displacement=0.15),
            (2.5, 0.3, 3000, 0.2),
            "No bilinear loop",
        ),
        (PENDULUM, (1.0, 0.3, 3000, 0.3), "would need a friction of 0.569"),
    ],
)
def test_an_unreachable_target_says_why(sizing, target, reason):
    with pytest.raises(design.UnreachableTargetError, match=reason):
        sized(sizing, *target)


def test_a_modulus_in_megapascals_is_refused():
    with pytest.raises(osmodel.ModelError, match="1 MPa is 1000"):
        sized(design.LeadRubberSizing(shear_modulus=0.45), 2.5, 0.2, 3000, 0.3)


def test_a_dish_in_millimetres_is_refused():
    with pytest.raises(osmodel.ModelError, match="dish_diameter: 700 m"):
        design.check_bearing(
            osmodel.FrictionPendulum(radius=2, friction=0.05),
            design.Details(dish_diameter=700, slider_diameter=300),
            design.Duty(load=900, greatest_displacement=0.4),
            displacement=0.3,
            weight=900,
            units=UNITS,
        )


def test_a_duty_short_of_the_design_displacement_is_refused():
    duty = design.Duty(load=900, greatest_displacement=0.3)
    with pytest.raises(osmodel.InputError, match="swapped"):
        design.size_bearing(PENDULUM, duty, displacement=0.4, force=150, damping=0.2, weight=900, units=UNITS)


def test_a_cycle_takes_the_codes_own_damping_rule():
    """The worked case of ASCE 7-16, chapter 17, as one bearing; its figures are kept to five digits."""
    bearing = osmodel.LeadRubber(strength=240, post_yield_stiffness=3200, yield_displacement=0.015)
    site = osmodel.codes.Asce7_2016(sms=1.5, sm1=0.9, tl=8, earthquake="MCE")
    cycle = design.design_cycle(bearing, site, weight=4000, units=UNITS, damping_rule="code")
    assert (cycle.displacement, cycle.period, cycle.force) == pytest.approx(
        (0.38163, 2.0508, 1461.2), rel=5e-5
    )


def test_factors_combine_as_in_the_code():
    """E.031, annex I, class II: 2.1 and 0.6 for a dry slider, to one decimal."""
    causes = design.Causes(ageing=(1, 1.56), testing=(0.7, 1.3), manufacture=(0.85, 1.15))
    factors = design.calculate(building(bounds=design.Bounds(strength=causes))).table("factors")
    assert factors.loc[0, ["λ_Qmin", "λ_Qmax"]].tolist() == pytest.approx([0.595, 2.1229])


def test_each_kind_of_bearing_takes_its_own_bounds():
    bearings = {
        "lead": osmodel.LeadRubber(strength=50, post_yield_stiffness=600, yield_displacement=0.02),
        "plain": osmodel.Elastomeric(stiffness=700, damping_ratio=0.03),
        "high": osmodel.HighDamping(
            stiffness=800, damping_ratio=0.12, displacement=0.3, yield_displacement=0.02
        ),
        "dish": osmodel.FrictionPendulum(radius=2, friction=osmodel.Friction(slow=0.03, fast=0.06, rate=20)),
    }
    model = osmodel.Model(
        units=UNITS, planar=True, levels=[osmodel.Level(name="1", elevation=3, weight=1)], bearings=bearings
    )
    upper = design.bounded(model, "upper", bounds="class II").bearings
    assert (upper["lead"].q_d, upper["lead"].k_d, upper["plain"].k) == pytest.approx((90, 1080, 1260))
    assert (upper["high"].q_d, upper["high"].k_d) == pytest.approx(
        (1.8 * bearings["high"].q_d, 2.2 * bearings["high"].k_d)
    )
    lower = design.bounded(model, "lower", bounds="class II").bearings["dish"]
    assert (lower.friction.slow, lower.friction.fast, lower.radius) == pytest.approx((0.018, 0.036, 2))
    with pytest.raises(osmodel.ModelError, match="stiffness"):
        design.bounded(model, "lower", bounds=design.Bounds(strength=(0.8, 1.2)))
