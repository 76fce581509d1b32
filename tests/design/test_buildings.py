import math

import numpy as np
import pytest
from design_samples import PERU, RUBBER, UNITS, building, level, verdicts
from hypothesis import given, settings
from hypothesis import strategies as st

import osmodel
from osmodel import design
from osmodel.files import shipped

BOUNDS = ("lower bound", "upper bound")
GROUPS = {"corner": design.Group(at="corners"), "edge": design.Group(at="edges"), "inner": design.Group()}


@pytest.fixture(scope="module")
def on_rubber():
    return design.calculate(building(bearing=RUBBER, groups=GROUPS, clearance=0.5, service_shear=100))


def worked_case(code="ASCE 7-16", **keys):
    """4000 kN, 3000 of it above the base level, on Qd = 240 kN, kd = 3200 kN/m and Dy = 15 mm; SM1 = 0.9."""
    floors = {"base": (0, 1000), "1": (3, 1500), "2": (6, 1500)}
    return osmodel.Model(
        units=UNITS,
        levels=[osmodel.Level(name=n, elevation=z, weight=w, size=(12, 12)) for n, (z, w) in floors.items()],
        planes=[
            osmodel.Springs(name=f"{angle} {side}", origin=(side, side), angle=angle, stiffness=(2e5, 2e5))
            for angle in (0, 90)
            for side in (-6, 6)
        ],
        bearings={"b": osmodel.LeadRubber(strength=60, post_yield_stiffness=800, yield_displacement=0.015)},
        isolators=[osmodel.Isolators(bearing="b", below="base", at=[(-6, -6), (6, -6), (-6, 6), (6, 6)])],
        spectra={"site": osmodel.codes.Asce7_2016(sms=1.5, sm1=0.9, tl=8, earthquake="MCE")},
        design=design.BuildingDesign(code=code, spectrum="site", response_factor=8, regular=True, **keys),
    )


def test_the_worked_case_of_chapter_17():
    result = design.calculate(worked_case(bounds="nominal"))
    found = [result.value(symbol, "lower bound") for symbol in ("D_M", "T_M", "β_M", "B_M", "V_b", "V_st")]
    # The figures are kept to five digits.
    assert found == pytest.approx([0.38163, 2.0508, 0.10045, 1.2014, 1461.2, 1178.0], rel=5e-5)
    assert result.value("V_s", "lower bound") == pytest.approx(1178.0 / 2, rel=5e-5)
    assert result.value("F_1", "lower bound") == pytest.approx((1461.2 - 1178.0) / 2, rel=4e-4)
    # Four corner bearings have P_T² = 3, and 1 + 12·0.6·6/(3·288) = 1.05 is under the floor.
    assert result.value("F_Tx", "lower bound") == pytest.approx(1.05)
    assert result.value("D_TM", "lower bound") == pytest.approx(1.15 * 0.38163, rel=5e-5)
    # Two springs of 2e5 a storey, and two equal masses: ω² = 0.382 k/m.
    fixed = math.tau / math.sqrt((3 - 5**0.5) / 2 * 4e5 / (1500 / 9.80665))
    forces = result.table("forces", "lower bound")["F_x"]
    assert forces[1] / forces[0] == pytest.approx(2 ** (14 * 0.10045 * fixed), rel=1e-4)
    assert verdicts(result, "limit.bounds") == {"fails"}
    assert verdicts(result, "limit.walls") == verdicts(result, "limit.rubber") == {"not checked"}


def test_overturning_on_four_corners_is_that_of_statics():
    result = design.calculate(worked_case(bounds="nominal"))
    forces = result.table("forces", "lower bound")
    moment = 2 * forces["F_x"] @ forces["h_i"] + 4000 * 0.38163 / 2
    # Along a diagonal two bearings take it all, over 12√2 m.
    loads = result.table("loads")
    assert loads["P_E"].to_numpy() == pytest.approx(moment / (12 * 2**0.5), rel=1e-4)
    assert loads["P_max"].to_numpy() == pytest.approx((1.2 + 0.2 * 1.5) * 1000 + loads["P_E"].to_numpy())
    assert loads["P_min"].to_numpy() == pytest.approx((0.9 - 0.2 * 1.5) * 1000 - loads["P_E"].to_numpy())


def test_each_bound_governs_its_own_quantity():
    result = design.calculate(worked_case(bounds="class II"))
    for bound, factor in zip(BOUNDS, (0.8, 1.8), strict=True):
        moved = 0.3
        for _ in range(100):
            force = factor * (240 + 3200 * moved)
            damping = 2 * factor * 240 * (moved - 0.015) / (math.pi * force * moved)
            period = math.tau * math.sqrt(4000 * moved / (force * 9.80665))
            moved = (
                9.80665 * 0.9 * period / (math.tau**2 * np.interp(damping, [0.05, 0.1, 0.2], [1, 1.2, 1.5]))
            )
        assert (result.value("D_M", bound), result.value("V_b", bound)) == pytest.approx((moved, force))
    assert result.value("D_TM", "governing") == result.value("D_TM", "lower bound")
    assert result.value("V_b", "governing") == result.value("V_b", "upper bound")


@pytest.mark.parametrize(("keys", "least"), [({"service_shear": 900}, 900), ({"fixed_base_shear": 950}, 950)])
def test_the_lower_limits_raise_the_design_shear(keys, least):
    assert design.calculate(worked_case(bounds="nominal", **keys)).value("V_s", "governing") == pytest.approx(
        least
    )


def test_the_textbook_building_twists_and_is_outside_its_method():
    result = design.calculate(osmodel.load(shipped("verification") / "aguiar-design/models/building.toml"))
    assert round(result.value("F_Ty", "lower bound"), 2) == 1.21
    assert result.value("D_TM", "governing") > 0.336
    assert verdicts(result, "use.shaking") == {"fails"}
    assert not result.passed


def test_each_bearing_carries_its_own_floor(on_rubber):
    loads = on_rubber.table("loads").groupby("name")
    areas = {"corner": 16, "edge": 24, "inner": 36}
    assert loads["P_D"].max().to_dict() == pytest.approx(
        {name: 3 * 11 * area for name, area in areas.items()}
    )
    assert loads["P_L"].max().to_dict() == pytest.approx({name: 3 * 3 * area for name, area in areas.items()})
    assert on_rubber.schedule["count"].to_dict() == {"corner": 4, "edge": 6, "inner": 2}
    assert on_rubber.passed


def test_the_loads_balance_an_eccentric_mass():
    result = design.calculate(building(center=(9.8, 6.5)))
    points = np.vstack([group.at for group in result.model.isolators])
    loads = np.hstack([group.load for group in result.model.isolators])
    assert loads.sum() == pytest.approx(3 * 280 * 12.5)
    assert loads @ points / loads.sum() == pytest.approx([9.8, 6.5])


def test_the_loads_balance_a_mass_that_is_left_at_the_origin():
    """The grid's middle is at x = 1, and so is that of the tributary areas."""
    floors = [osmodel.Level(name=str(z), elevation=z, weight=2000, size=(12, 12)) for z in (0, 3)]
    grid = osmodel.Grid(x=[-5, 7], y=[-6, 6], columns="any", beams="any")
    model = building(base_level=floors[0]).replace(levels=floors[1:], grid=grid)
    loads = design.calculate(model).table("loads")
    assert loads["P_D"].to_numpy() == pytest.approx(np.where(loads["x"] < 0, 7, 5) / 24 * 4000)


def test_the_clearance_is_checked_at_the_edge_of_an_overhang():
    keys = {"code": "FEMA 450", "bounds": "nominal", "maximum_factor": 1}
    model = worked_case(**keys)
    model = model.replace(levels=[floor.replace(size=(24, 12)) for floor in model.levels])
    centre = design.calculate(model).value("D_0", "lower bound")
    # 1 + 12·1.2·y/720 is 1.12 at the bearings, 6 m out, and 1.24 at the edge.
    result = design.calculate(model.replace(design=model.design.replace(clearance=1.2 * centre)))
    assert result.value("D_TM", "governing") == pytest.approx(1.12 * centre)
    assert result.value("D_edge") == pytest.approx(1.24 * centre)
    assert verdicts(result, "limit.clearance") == {"fails"}


def test_an_equal_share_of_the_weight_is_doubted(on_rubber):
    equal = [group.replace(load=3 * 280 * 12.5 / 12) for group in on_rubber.model.isolators]
    # A corner carries 16 m² of 280, not a twelfth.
    with pytest.warns(osmodel.OsmodelWarning, match="1.46 times the weight"):
        design.calculate(on_rubber.model.replace(isolators=equal))


def test_a_structure_that_yields_is_refused():
    model = worked_case()
    with pytest.raises(osmodel.UnsupportedError, match="yields twice"):
        design.calculate(
            model.replace(planes=[plane.replace(yield_force=(300, 200)) for plane in model.planes])
        )


def test_an_eccentric_mass_twists_rubber_bearings_more(on_rubber):
    result = design.calculate(building(center=(10, 6), bearing=RUBBER))
    assert result.value("e_y", "lower bound") == pytest.approx(1 + 0.05 * 20)
    assert result.value("F_Ty", "lower bound") > on_rubber.value("F_Ty", "lower bound") + 0.1


@pytest.mark.filterwarnings("ignore:The fixed-base period")
@settings(max_examples=4, deadline=None, derandomize=True)
@given(period=st.floats(2.0, 2.8), damping=st.floats(0.08, 0.2), rubber=st.booleans())
def test_a_designed_building_gives_back_its_target(period, damping, rubber):
    result = design.calculate(
        building(period=period, damping=damping, **{"bearing": RUBBER} if rubber else {})
    )
    stiff = result.model.replace(materials={"concrete": osmodel.Material(E=25e10)})
    modes = stiff.run(engine="statespace").modes.nlargest(1, "mass_x").iloc[0]
    # A core of 60 mm or more is rounded by up to 0.25 mm, which is 0.8 % of its strength.
    assert modes["period"] == pytest.approx(period, rel=4e-3)
    assert modes["damping"] == pytest.approx(damping, rel=1e-2)


def test_the_designed_model_is_saved_and_checked_alike(on_rubber, tmp_path):
    again = design.calculate(osmodel.load(on_rubber.model.save(tmp_path / "designed.toml")))
    assert again.schedule.to_numpy() == pytest.approx(on_rubber.schedule.to_numpy())
    assert list(again.checks["verdict"]) == list(on_rubber.checks["verdict"])


def test_the_analyses_follow_the_building_onto_its_bearings():
    analyses = [
        osmodel.Static(fx=[10, 20]),
        osmodel.Spectral(spectrum="site", direction="x", damping_rule="code"),
    ]
    result = design.calculate(building().replace(analyses=analyses))
    assert result.model.run("static", engine="statespace").levels["shear_x"].tolist() == pytest.approx(
        [30, 30, 20]
    )
    assert result.model.analysis("spectrum").displacement == pytest.approx(
        result.value("D_M", "nominal"), rel=1e-5
    )


@pytest.mark.parametrize(
    ("keys", "limit"),
    [
        ({"regular": False}, "use.regular"),
        ({"period": 3.2}, "use.period"),
        ({"damping": 0.28}, "use.damping"),
        ({"clearance": 0.2}, "limit.clearance"),
        ({"service_shear": 400}, "limit.service_shear"),
        ({"period": 4.5, "damping": 0.25}, "limit.recentring"),
        ({"period": 1.1, "damping": 0.08}, "limit.uplift"),
        ({"code": "E.031", "site": PERU.replace(zone=4)}, "use.site"),
        ({"code": "E.031", "site": PERU, "bounds": design.Bounds(strength=(0.9, 1.1))}, "limit.class"),
        ({"code": "E.031", "site": PERU, "period": 0.9, "damping": 0.08}, "limit.drift"),
    ],
)
def test_a_broken_limit_fails_the_design(keys, limit):
    result = design.calculate(building(**keys))
    assert "fails" in verdicts(result, limit)
    assert not result.passed


def test_a_design_spectrum_is_raised_to_the_maximum_earthquake():
    lesser = osmodel.codes.Asce7_2016(sms=1.2, sm1=0.6, tl=8)
    assert design.calculate(building(lesser)).value("S_M1") == pytest.approx(0.6)
    table = osmodel.TableSpectrum(periods=[0, 1, 4], sa=[1, 0.4, 0.1])
    with pytest.raises(osmodel.ModelError, match="maximum_factor: is missing"):
        design.calculate(building(table))
    assert design.calculate(building(table, maximum_factor=1.5)).value("S_M1") == pytest.approx(0.6)


def test_a_table_without_short_periods_is_doubted():
    table = osmodel.TableSpectrum(periods=[1, 2, 3, 4], sa=[0.6, 0.3, 0.2, 0.15])
    with pytest.warns(osmodel.OsmodelWarning, match="may lack the plateau"):
        design.calculate(building(table, maximum_factor=1))


def test_the_vertical_earthquake_follows_the_plateau_and_warns_of_no_unused_period():
    site = osmodel.codes.Eurocode8_2004(agr=0.3, soil="C", spectrum_type=1)
    result = design.calculate(building(site, code="FEMA 450"))
    assert result.value("a_v") == pytest.approx(0.2 * 1.5 * 2.5 * 0.3 * 1.15)
    assert result.warnings == ()


def test_a_displacement_beyond_the_spectrum_is_unreachable():
    with pytest.raises(design.UnreachableTargetError, match="cannot be reached"):
        design.calculate(building(PERU, code="E.031", period=None, displacement=0.6))


def test_tall_frames_take_the_curved_shape():
    target = {"period": None, "displacement": 0.2, "drift": 0.01, "yield_drift": 0.012}
    model = building(code="FEMA 450", method="displacement", **target)
    result = design.calculate(model.replace(levels=[level(str(n), 3 * n) for n in range(1, 6)]))
    # (4/3)·1·(3/4) at the roof, over (4/3)·0.2·0.95 at the first floor. Frames that do not yield keep 5 %.
    assert result.table("profile")["D_i"].iloc[-1] == pytest.approx(0.2 + 0.03 / (4 / 3 * 0.19))
    assert result.value("ξ_s") == 0.05


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: building(spectrum="sight"), "Did you mean 'site'"),
        (lambda: building(base_level=None), "design.base_level: is missing"),
        (lambda: building(damping=15), "For 15 % write 0.15"),
        (lambda: building(damping=0.35), "at most 0.3"),
        (lambda: building(overstrength=1.5), "acts only in the method"),
        (lambda: building(clearance=60), "design.clearance: 60 m is 6e.04 mm"),
        (lambda: building(bearing=RUBBER.replace(layer_thickness=8)), "1 mm is 0.001"),
        (lambda: building(osmodel.codes.Aguiar_2016(sa1=0.4, tc=4), code="FEMA 450"), "plateau: is missing"),
        (lambda: building(bearing=None), "a target needs 'bearing'"),
        (lambda: building(method="history"), "'histories' is missing"),
        (lambda: building(maximum_factor=1.5), "is the maximum earthquake"),
        (
            lambda: building(groups={"a": design.Group(at="corners")}),
            r"none takes in the bearing at \[6, 0\]",
        ),
        (lambda: building(groups={"a": design.Group(at=[(1, 1)])}), "no bearing stands at"),
        (lambda: building(groups={"a": design.Group(), "b": design.Group()}), "no column is left"),
        (lambda: building().replace(planar=True), "needs the plan"),
        (lambda: building().replace(design=None), "design: is missing"),
        (lambda: worked_case(details={"c": design.Details(layers=9)}), "no isolator has the bearing 'c'"),
        (
            lambda: worked_case().replace(bearings={"b": osmodel.FlatSlider(friction=0.1)}),
            "not 'flat_slider'",
        ),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    with pytest.raises(osmodel.InputError, match=message):
        design.calculate(change())
