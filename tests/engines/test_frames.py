"""Members against slope-deflection and beam theory. The tolerance is that of the stand-ins for rigidity, 1e-7."""

import math

import numpy as np
import pytest
from buildings import CONCRETE, LEAD, SI, assert_engines_agree, el_centro, portal

import osmodel as om

E, SHEAR_MODULUS, H, L = 25e6, 25e6 / 2.4, 3.0, 6.0
COLUMN, BEAM = 0.4 * 0.5**3 / 12, 0.3 * 0.6**3 / 12
RHO = BEAM / L / (COLUMN / H)
STEEL = {"sections": CONCRETE["sections"] | {"bar": {"material": "concrete", "A": 0.01, "I": 1e-5}}}
FLAGPOLE = {"bays": [], "beams": ""}
FIXED = 24 * E * COLUMN / H**3 * (1 + 6 * RHO) / (4 + 6 * RHO)
SHEAR_SLIP = 1.2 / (SHEAR_MODULUS * 0.2)

SWAY = {
    "fixed portal": ({}, FIXED),
    "pinned portal": ({"base": "pinned"}, 6 * E * COLUMN / H**3 * 2 * RHO / (1 + 2 * RHO)),
    "released beam": ({"members": [{"match": "*/beam*", "release": "both"}]}, 6 * E * COLUMN / H**3),
    "cantilever with shear": (FLAGPOLE | {"shear": True}, 1 / (H**3 / (3 * E * COLUMN) + H * SHEAR_SLIP)),
    "released heads with shear": (
        {"shear": True, "members": [{"match": "*/column*", "release": "end"}]},
        2 / (H**3 / (3 * E * COLUMN) + H * SHEAR_SLIP),
    ),
    "rigid ends with shear": (
        FLAGPOLE | {"shear": True, "members": [{"match": "*", "rigid_ends": [0.4, 0.5]}]},
        1 / ((2.6**3 - 0.5**3) / (3 * E * COLUMN) + 2.1 * SHEAR_SLIP),
    ),
    "footing": (
        FLAGPOLE | {"base": {"subgrade_modulus": 5e4, "length": 2, "width": 1.5}},
        1 / (H**3 / (3 * E * COLUMN) + H**2 / (5e4 * 1.5 * 2**3 / 12)),
    ),
    "braced": (
        STEEL | {"braces": [{"section": "bar", "bays": [1], "pattern": "x"}]},
        FIXED + 2 * E * 0.01 * L**2 / math.hypot(L, H) ** 3,
    ),
    "skew": ({"angle": 30}, FIXED * 0.75),
}


@pytest.mark.parametrize("case", SWAY)
def test_sway_stiffness_matches_closed_form(engine, case):
    keys, expected = SWAY[case]
    result = portal(**keys).run(om.Static(fx=[100]), engine=engine)
    assert 100 / result.levels.ux["1"] == pytest.approx(expected, rel=1e-6)


def test_untied_column_spans_two_storeys(engine):
    model = portal(
        levels=[om.Level(name=name, elevation=z, mass=20) for name, z in (("1", 3), ("2", 6))],
        planes=[
            om.Frame(name="A", bays=[], columns="column", beams=""),
            om.Springs(name="S", stiffness=[500, 0]),
        ],
        members=[om.Members(match="A/1/column 1", untied=True)],
    )
    sway = model.run(om.Static(fx=[10, 20]), engine=engine).levels.ux
    assert list(sway) == pytest.approx([10 / 500, 20 * 6**3 / (3 * E * COLUMN)], rel=1e-6)


def test_axially_rigid_columns_still_report_their_force(engine):
    forces = portal(base="pinned").run(om.Static(fx=[100]), engine=engine).members
    assert list(forces.axial["A/1/column 2"]) == pytest.approx([100 * H / L] * 2, rel=1e-6)
    assert forces.axial["A/1/beam 1"].isna().all()


@pytest.mark.parametrize("shear", [False, True])
def test_propped_beam_under_its_loads(engine, shear):
    w, p, a = 12.0, 30.0, 2.0
    model = om.Model(
        units=SI,
        **CONCRETE,
        beams=[
            om.ContinuousBeam(name="B", spans=[L], sections="beam", supports=["fixed", "roller"], shear=shear)
        ],
        loads=[om.MemberLoad(on="B/*", uniform=w), om.MemberLoad(on="B/span 1", point=p, at=a, case="live")],
    )
    # The prop undoes the tip deflection of the cantilever.
    slip = shear * 1.2 / (SHEAR_MODULUS * 0.18)
    tip = (w * L**4 / 8 + 2 * p * a**2 * (3 * L - a) / 6) / (E * BEAM) + slip * (w * L**2 / 2 + 2 * p * a)
    prop = tip / (L**3 / (3 * E * BEAM) + slip * L)
    diagram = model.run(om.Static(dead=1, live=2), engine=engine).diagram("B/span 1")
    rest = L - diagram.index.to_numpy()
    expected = prop * rest - w * rest**2 / 2 - 2 * p * np.maximum(rest - (L - a), 0)
    assert diagram.moment.to_numpy() == pytest.approx(expected, abs=1e-5)
    assert np.diff(diagram.shear[a]) == pytest.approx([-2 * p])


def test_a_level_weighs_the_same_with_or_without_beam_loads(engine):
    levels = [om.Level(name="1", elevation=3, dead_weight=200, live_weight=80, live_fraction=0.25)]
    model = portal(levels=levels, rigid_zones=1, loads=[om.MemberLoad(on="A/1/beam 1", uniform=20)])
    forces = model.run(om.Static(dead=1.2, live=1.6), engine=engine).members
    assert forces.axial["A/1/column 1", "start"] == pytest.approx((1.2 * 200 + 1.6 * 80) / 2, rel=1e-6)


def test_one_grid_column_bends_both_ways_and_twists(engine):
    model = om.Model(
        units=SI,
        **CONCRETE,
        levels=[om.Level(name="1", elevation=H, mass=20, size=[4, 4])],
        grid=om.Grid(x=[0], y=[0], columns="column", beams=""),
    )
    moved = model.run(om.Static(fx=[1], fy=[1], mz=[1]), engine=engine).levels.loc["1"]
    torsion = 0.5 * 0.4**3 * (1 / 3 - 0.21 * 0.8 * (1 - 0.8**4 / 12))
    expected = [H**3 / (3 * E * COLUMN), H**3 / (3 * E * 0.5 * 0.4**3 / 12), H / (SHEAR_MODULUS * torsion)]
    assert list(moved[["ux", "uy", "rz"]]) == pytest.approx(expected, rel=1e-6)


def test_a_mechanism_is_refused(engine):
    model = portal(base="pinned", members=[om.Members(match="*/beam*", release="both")])
    with pytest.raises(om.ModelError, match="nothing resists"):
        model.run(om.Modal(), engine=engine)


def irregular(**keys):
    """Every kind of member, support and plane in one building."""
    footing = {"subgrade_modulus": 8e4, "length": 2.5, "width": 2}
    return om.Model(
        units=SI,
        **CONCRETE | STEEL,
        levels=[
            om.Level(
                name=str(n), elevation=3 * n, dead_load=7, live_load=2, live_fraction=0.3, outline=outline
            )
            for n, outline in (
                (1, [[0, 0], [10, 0], [10, 4], [5, 4], [5, 8], [0, 8]]),
                (2, [[0, 0], [5, 0], [5, 8], [0, 8]]),
            )
        ],
        grid=om.Grid(
            x=[0, 5, 10],
            y=[0, 4, 8],
            columns=["column", ["column", "column", ""] * 3],
            beams="beam",
            omit=[[10, 8]],
            base=["pinned", footing, *["fixed"] * 7],
            rigid_zones=0.5,
        ),
        planes=[
            om.Frame(
                name="skew",
                origin=[1, 1],
                angle=37,
                bays=[3, 3],
                columns=["column", ["column", "column", ""]],
                beams="beam",
                shear=True,
                walls=[1],
                base=footing,
                braces=[{"section": "bar", "bays": [2], "storeys": ["1"]}],
            ),
            om.Wall(
                name="wall", origin=[0, 6], angle=90, material="concrete", length=2, thickness=0.2, top="1"
            ),
            om.Matrix(name="matrix", origin=[2, 8], angle=170, stiffness=[[9e4, -5e4], [-5e4, 4e4]]),
        ],
        members=[
            om.Members(match="grid/2/beam x*", release="start"),
            om.Members(match="skew/1/beam 2", release="end"),
            om.Members(match="grid/1/column 1-3", untied=True),
        ],
        loads=[
            om.MemberLoad(on="*/beam*", uniform=5),
            om.MemberLoad(on="skew/*/beam 1", point=9, at=1, case="live"),
        ],
        spectra={"flat": {"periods": [0, 1], "sa": [0.4, 0.8]}},
        **keys,
    )


def test_engines_agree_on_an_irregular_building():
    assert_engines_agree(
        irregular(damping={"type": "rayleigh", "modes": [1, 4]}),
        om.Modal(),
        om.Static(fx=[50, 80], mz=[30, 0], dead=1.2, live=0.5),
        om.Spectral(spectrum="flat", direction="y"),
        el_centro(1.0),
    )


@pytest.mark.parametrize(
    "damping", [{"type": "modal", "layer_ratio": 0.05}, {"type": "whole_model"}, {"type": "stiffness"}]
)
def test_engines_agree_on_mid_storey_isolation(damping):
    frames = [
        om.Frame(name=name, origin=origin, angle=angle, bays=[5], columns="column", beams="beam")
        for name, origin, angle in (("A", [0, 0], 0), ("B", [0, 5], 0), ("C", [0, 0], 90))
    ]
    model = om.Model(
        units=SI,
        **CONCRETE,
        levels=[
            om.Level(name=name, elevation=z, mass=40, center=[2.8, 2.2], size=[5, 5])
            for name, z in (("podium", 3), ("slab", 3.6), ("roof", 7))
        ],
        planes=[*frames, om.Matrix(name="D", origin=[5, 0], angle=90, stiffness=[[3e4, 0], [0, 2e4]])],
        bearings={"lead": LEAD},
        isolators=[om.Isolators(bearing="lead", below="slab", at="columns")],
        damping=damping,
        spectra={"flat": {"periods": [0, 1], "sa": [0.4, 0.3]}},
    )
    spectral = om.Spectral(spectrum="flat", direction="x", displacement=0.1, damping_rule="asce7-16")
    history = [el_centro(2.5)] if damping["type"] == "modal" else []
    assert_engines_agree(model, om.Modal(), om.Modal(displacement=0.1), spectral, *history)


def test_a_beam_that_is_fixed_at_both_ends(engine):
    beam = om.ContinuousBeam(name="B", spans=[L], sections="beam", supports=["fixed", "fixed"])
    model = om.Model(units=SI, **CONCRETE, beams=[beam], loads=[om.MemberLoad(on="B/*", uniform=2)])
    assert list(model.run(om.Static(dead=1), engine=engine).members.moment) == pytest.approx(
        [L**2 / 6, -(L**2) / 6]
    )


def on_piers(*isolators):
    levels = [
        om.Level(name="1", elevation=3, weight=100),
        om.Level(name="deck", elevation=3.5, dead_weight=800, live_weight=400, live_fraction=0.5),
        om.Level(name="roof", elevation=6.5, weight=1000),
    ]
    groups = [om.Isolators(bearing="it", below="deck", **keys) for keys in isolators]
    return portal(levels=levels, bearings={"it": LEAD}, isolators=groups)


def test_columns_beneath_isolators_carry_the_weight_on_them(engine):
    model = on_piers(
        {"at": "columns", "load": [1000, 500]}, {"at": [[12, 0]], "load": 500, "on_ground": True}
    )
    axial = model.run(om.Static(dead=1.2, live=1.6), engine=engine).members.axial
    above = 1.2 * (800 + 1000) + 1.6 * 400
    found = [axial[f"A/1/column {line}", "start"] for line in (1, 2)]
    assert found == pytest.approx([1.2 * 50 + above / 2, 1.2 * 50 + above / 4])


def test_a_bearing_between_columns_warns_under_gravity():
    with pytest.warns(om.OsmodelWarning, match="no column or wall straight beneath"):
        on_piers({"at": [[1, 0], [5, 0]]}).run(om.Static(dead=1), engine="statespace")


@pytest.mark.parametrize("release", ["both", "end"])
def test_a_released_beam_under_a_point_load(engine, release):
    stiff = {"sections": CONCRETE["sections"] | {"column": {"material": "concrete", "A": 1, "I": 1e5}}}
    changes, loads = (
        [om.Members(match="*beam*", release=release)],
        [om.MemberLoad(on="*beam*", point=40, at=2)],
    )
    moments = (
        portal(members=changes, loads=loads, **stiff).run(om.Static(dead=1), engine=engine).members.moment
    )
    propped = 40 * 2 * 4 * (L + 4) / (2 * L**2)
    assert list(moments["A/1/beam 1"]) == pytest.approx([propped * (release == "end"), 0], abs=1e-4)


def test_more_point_loads_than_opensees_can_hold_are_refused():
    loads = [om.MemberLoad(on="*beam*", point=5, at=0.4 * number) for number in range(1, 14)]
    with pytest.raises(om.UnsupportedError, match="more point loads"):
        portal(shear=True, loads=loads).run(om.Static(dead=1))
