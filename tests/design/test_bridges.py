import numpy as np
import pytest
from design_samples import RUBBER, bridge, building, pier, verdicts

import osmodel
from osmodel import design

WAYS = ("longitudinal", "transverse")


@pytest.fixture(scope="module")
def plain():
    return design.calculate(bridge())


def cases(result, **words):
    table = result.table("cases")
    return table[np.all([table[key] == word for key, word in words.items()], axis=0)]


def test_the_bearings_as_sized_reach_the_target(plain):
    reached = cases(plain, bound="nominal", piers="at yield").set_index("direction")["D_E"]
    ratios = [reached[way] / plain.value("D_eq", way) for way in WAYS]
    # One direction sizes the bearings, to their rounding. The other then stays within its own target.
    assert max(ratios) == pytest.approx(1, rel=1e-3)


def test_the_model_has_the_period_of_the_hand_calculation(plain, engine):
    case = cases(plain, direction="longitudinal", bound="nominal", piers="cracked").iloc[0]
    modes = plain.model.run(osmodel.Modal(displacement=case["D_A"]), engine=engine).modes
    # The hand calculation moves the piers' 7 % of the mass with the deck, which lengthens its period by up
    # to half of that, and the model takes one secant displacement for all the bearings.
    assert 0.955 < modes.nlargest(1, "mass_x")["period"].iloc[0] / case["T"] < 1.0
    assert [group.on_ground for group in plain.model.isolators] == [True, False, False, True]


@pytest.mark.parametrize(
    ("columns", "plane", "factor"), [(1, "out of plane", 3), (3, "out of plane", 9), (3, "in plane", 36)]
)
def test_the_stiffness_of_each_kind_of_pier(columns, plane, factor):
    result = design.calculate(bridge(piers=pier(columns=columns, concrete_modulus=25e6)))
    assert result.value("K_p", plane) == pytest.approx(factor * 25e6 * 0.5 * np.pi * 1.5**4 / 64 / 7**3)


def test_a_single_column_carries_the_deck_on_a_lever(plain):
    # A cantilever of 7 m under a rigid arm of 1.5 m: the integral of (8.5 − z)² from 0 to 7.
    assert plain.value("K_d", "in plane") == pytest.approx(plain.value("EI") / ((8.5**3 - 1.5**3) / 3))


def test_the_target_shrinks_until_the_lower_bound_fits_the_joints():
    result = design.calculate(bridge(joint_displacement=0.22))
    assert 0.2 < result.table("cases")["D_E"].max() <= 0.22
    assert verdicts(result, "limit.joint") == {"passes"}


def test_supports_are_designed_for_the_upper_bound(plain):
    shear = cases(plain, direction="transverse", bound="upper bound")["V"].max()
    assert sum(plain.value("V_Ω", name, "transverse") for name in ("A1", "P1", "P2", "A2")) >= shear
    assert verdicts(plain, "limit.abutment") == verdicts(plain, "limit.moment") == {"not checked"}


def test_weak_supports_fail():
    result = design.calculate(
        bridge(abutments=design.Abutments(strength=100), piers=pier(moment_capacity=1000))
    )
    assert verdicts(result, "limit.abutment") == verdicts(result, "limit.moment") == {"fails"}


def test_unequal_piers_and_spans_get_their_own_rubber_bearings():
    result = design.calculate(
        bridge(bearing=RUBBER, spans=(20, 30, 40), piers=(pier(), pier(height=10, diameter=1.8)))
    )
    assert result.schedule["load"].tolist() == pytest.approx([650, 1625, 2275, 1300])
    assert cases(result, direction="transverse")["F_T"].min() > 1.1
    assert verdicts(result, "limit.stability_max") == {"passes"}


def test_one_pier_on_one_bearing_cannot_resist_overturning():
    with pytest.raises(osmodel.ModelError, match="bearings"):
        design.calculate(bridge(spans=(25, 25), abutments=None, piers=pier(bearings=1)))


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"piers": pier(height=30, diameter=0.9)}, "P-delta limits the deck"),
        ({"joint_displacement": 0.04}, "may move only"),
    ],
)
def test_an_unreachable_bridge_says_why(keys, reason):
    with pytest.raises(design.UnreachableTargetError, match=reason):
        design.calculate(bridge(**keys))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: bridge(piers=(pier(),)), "Give 2, or one table"),
        (lambda: bridge(piers=pier(steel_yield=420)), "0.42 MPa"),
        (lambda: bridge(joint_displacement=300), "joint_displacement: 300 m"),
        (lambda: bridge(piers=pier().replace(bar_diameter=28)), "bar_diameter: 28 m"),
        (lambda: bridge(piers=pier(cap_height=2)), "less than a 'cap_height'"),
        (lambda: bridge().replace(damping=osmodel.Damping(ratio=0.02)), "damping: a bridge's design builds"),
        (lambda: building().replace(design=bridge().design), "builds its own model"),
    ],
)
def test_a_bad_bridge_is_refused(change, message):
    with pytest.raises(osmodel.ModelError, match=message):
        design.calculate(change())
