"""The equivalent static method, against closed forms."""

import json
import math

import numpy as np
import pytest
from fixed_base_models import box, grid, run

import osmodel
from osmodel import EquivalentStatic

pytestmark = pytest.mark.filterwarnings("error::osmodel.OsmodelWarning")

MENDOZA = {"code": "CIRSOC 103", "edition": 1991, "zone": 4, "soil": "II"}


def quake(model, **keys):
    return run(model, EquivalentStatic(**{"direction": "x"} | keys))


def steps(spectrum, **keys):
    return quake(box(spectra={"site": spectrum}), spectrum="site", **keys).directions.loc["x"]


@pytest.mark.parametrize(("exponent", "shares"), [(0, [1, 1, 1]), (1, [1, 2, 3]), (2, [1, 4, 9])])
def test_the_base_shear_is_spread_by_weight_and_height(exponent, shares):
    found = quake(box(3), spectrum="flat", reduction=4, importance=1.2, exponent=exponent)
    assert found.floor_forces.fx.tolist() == pytest.approx(450 * np.array(shares) / sum(shares))
    assert found.levels.ux["1"] == pytest.approx(450 / 2e4)


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        ("uncoupled", math.tau / math.sqrt(400 * (3 - math.sqrt(5)) / 2)),
        ("rayleigh", math.tau * math.sqrt((9 + 25) / (3 + 10) / 400)),
        ("empirical", 0.108),
        ({"x": 0.7, "y": 0.2}, 0.7),
    ],
)
def test_periods(period, expected):
    found = quake(box(2, north=3e4), spectrum="flat", period=period)
    assert found.directions.period["x"] == pytest.approx(expected)


def test_the_modal_period_takes_in_the_twist():
    # One storey on x and rz: m = 100, I = 100·500/12, Kxx = 4e4, Kxθ = −1e5, Kθθ = 3e6.
    lowest = min(np.roots([1, -(400 + 720), 400 * 720 - 1e10 / (100 * 5e4 / 12)]))
    found = quake(box(north=3e4), spectrum="flat", period="modal")
    assert found.directions.period["x"] == pytest.approx(math.tau / math.sqrt(lowest))


def test_the_empirical_period_takes_its_height_in_metres():
    model = box(units={"force": "kN", "length": "ft"})
    assert quake(model, spectrum="flat", period="empirical").directions.period["x"] == pytest.approx(
        0.018 * 0.9144
    )


def test_cirsoc_coefficient():
    found = steps(MENDOZA, period=0.15, ductility=5, importance="A")
    assert found.coefficient == pytest.approx(1.3 * 0.7 / 3)
    assert steps(MENDOZA, period=0.15, ductility=5, ramp=False).coefficient == pytest.approx(1.05 / 5)
    assert steps(MENDOZA, period=1.2, ductility=5, ramp=False).sa == pytest.approx(1.05 * 0.5 ** (2 / 3))
    assert steps(MENDOZA, period=1.2, ductility=5, least_coefficient=0.2).base_shear == pytest.approx(200)


def test_a_ramp_under_a_constant_reduction_warns():
    with pytest.warns(osmodel.OsmodelWarning, match="on the way up to 1.05 g"):
        assert steps(MENDOZA, period=0.15, reduction=5).sa == pytest.approx(0.7)
    assert steps(MENDOZA, period=0.15, reduction=5, ramp=True).sa == pytest.approx(0.7)


def test_e030_takes_its_plateau_for_a_static_shear():
    lima = {"code": "E.030", "edition": 2026, "zone": 4, "soil": "S1"}
    assert steps(lima, period=0.02).sa == pytest.approx(0.45 * 2.5)
    with pytest.warns(osmodel.OsmodelWarning, match="already holds a factor of 1.5"):
        steps(lima | {"category": "A"}, period=0.3, importance=1.5)


def test_a_long_period_and_a_percentage_warn():
    with pytest.warns(osmodel.OsmodelWarning, match="higher modes"):
        steps(MENDOZA, period=2.5)
    with pytest.warns(osmodel.OsmodelWarning, match="percentage"):
        quake(box(), coefficient=12)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"accidental": 0.05}, {"x+": [-2, 3.5], "x-": [-3, 2.5]}),
        ({"torsion": "mendoza"}, {"x+": [-2.75, 5.5], "x-": [-4.75, 3.5]}),
        ({"torsion": "naa-80"}, {"x+": [-1.5, 5.5], "x-": [-4.75, 2]}),
        ({"torsion": "unc", "accidental": 0.1}, {"x+": [-1.5, 4], "x-": [-3.5, 2], "x0": [0, 0]}),
    ],
)
def test_each_storey_twists_under_its_own_design_eccentricity(keys, expected):
    """The static eccentricities are −2.5 and 3 m, and the torsional stiffnesses 2.75e6 and 2.8e6."""
    found = quake(box(2, north=[3e4, 1e4], south=[1e4, 4e4]), base_shear=300, **keys)
    shears, north = np.array([300, 200]), []
    for name, eccentricity in expected.items():
        assert found.cases.eccentricity[name].tolist() == pytest.approx(eccentricity)
        north.append(shears * ([0.75, 0.2] + np.array(eccentricity) * [3e4 * 2.5 / 2.75e6, 1e4 * 8 / 2.8e6]))
        assert found.case(name).planes.shear["north"].tolist() == pytest.approx(north[-1])
    assert found.planes.shear["north"].tolist() == pytest.approx(np.max(north, axis=0))


def test_a_plain_ratio_follows_each_floors_own_width():
    model = box(2)
    model = model.replace(levels=[model.levels[0].replace(size=(20, 30)), model.levels[1]])
    assert quake(model, base_shear=300, accidental=0.1).floor_forces.mz.tolist() == pytest.approx([300, 200])


def test_directions_combine_and_displacements_are_amplified():
    keys = {"direction": "both", "base_shear": {"x": 100, "y": 200}, "accidental": 0.05}
    # The torques are 50 and 200, of which the north plane takes 5e4/2.5e6.
    for rule, shear in (("separate", 51), ("100/30", 51 + 0.3 * 4), ("srss", math.hypot(51, 4))):
        found = quake(box(), orthogonal=rule, displacement_factor=3, **keys)
        assert found.planes.shear["north", "1"] == pytest.approx(shear)
        assert found.levels.uy["1"] == pytest.approx(3 * 200 / 2e4)
        assert found.levels.torsion_ratio_y["1"] == pytest.approx(1.08)


def test_a_case_runs_again_as_a_static_analysis_and_all_is_saved(tmp_path):
    found = quake(grid(), coefficient=0.2, torsion="mendoza")
    again = run(grid(), found.case("x-").analysis)
    assert found.case("x-").members.moment.tolist() == pytest.approx(again.members.moment.tolist(), abs=1e-6)
    saved = json.loads(found.save(tmp_path / "out.json")[0].read_text())["analyses"]["equivalent static"]
    assert saved["directions"]["x"]["base_shear"] == pytest.approx(156)
    assert saved["cases"]["x+"]["force"] == pytest.approx([52, 104])
    with pytest.raises(osmodel.InputError, match="'x\\+', 'x-'"):
        found.case("y")


@pytest.mark.parametrize(
    ("model", "keys", "message"),
    [
        (box(), {}, "give 'spectrum', or 'coefficient', or 'base_shear'"),
        (box(), {"coefficient": 0.1, "reduction": 3}, "no effect without a 'spectrum'"),
        (box(), {"spectrum": "flat", "reduction": 0.25}, "not 1/R"),
        (box(), {"spectrum": "flat", "reduction": {"x": 4, "y": 0.25}}, "not 1/R"),
        (box(), {"spectrum": "flat", "ductility": 4}, "needs a spectrum of CIRSOC"),
        (box(), {"spectrum": "flat", "importance": "A"}, "Give the factor itself"),
        (box(), {"spectrum": "flat", "period": "raleigh"}, "Did you mean 'rayleigh'"),
        (box(), {"base_shear": 1, "accidental": 5}, "For 5 % write 0.05"),
        (box(), {"base_shear": 1, "torsion": "unc"}, "no ratio of its own"),
        (box(), {"base_shear": 1, "orthogonal": "srss"}, "only one direction"),
        (box(planar=True), {"base_shear": 1, "torsion": "mendoza"}, "does not twist"),
        (grid(isolated=True), {"base_shear": 1}, "for a fixed base"),
    ],
)
def test_bad_input_is_named(model, keys, message):
    with pytest.raises(osmodel.ModelError, match=message):
        quake(model, **keys)


def test_a_skew_plane_may_be_given_by_any_point_of_its_line():
    analysis = osmodel.EquivalentStatic(coefficient=0.1, direction="x", accidental=0.05)

    def torque(slid):
        skew = osmodel.Springs(name="skew", origin=(1 + slid, slid), angle=45, stiffness=[1e3])
        return run(box(planes=[*box().planes, skew]), analysis).floor_forces.mz.iloc[0]

    level = box().levels[0]
    weight = level.seismic_mass(box().units.gravity) * box().units.gravity
    assert [torque(0), torque(30)] == pytest.approx([0.1 * weight * 0.05 * level.size[1]] * 2)
