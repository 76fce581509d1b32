import numpy as np
import pytest
from buildings import CONCRETE, LEAD, SI, block, eccentric, el_centro

import osmodel as om
from osmodel import isolation

RUBBER = {"type": "elastomeric", "stiffness": 400, "damping_ratio": 0.1}


def periods(model):
    return model.run(om.Modal(), engine="statespace").periods


def mid_storey(plane, stiffness=400.0, **keys):
    levels = [
        om.Level(name="1", elevation=3, mass=20),
        om.Level(name="layer", elevation=3.5, mass=10),
        om.Level(name="2", elevation=6.5, mass=15),
        om.Level(name="3", elevation=9.5, mass=12),
    ]
    isolators = [om.Isolators(bearing="it", below="layer", at=[[0, 0]])]
    bearings = {"it": om.Elastomeric(stiffness=stiffness)}
    return om.Model(
        units=SI, planar=True, levels=levels, planes=[plane], bearings=bearings, isolators=isolators, **keys
    )


def test_the_twin_is_the_building_written_without_isolators():
    twin, plain = isolation.fixed_base(eccentric(LEAD, 2)), eccentric(None, 2)
    assert twin.levels == plain.levels
    assert periods(twin) == pytest.approx(periods(plain), rel=1e-12)


@pytest.mark.parametrize(
    "plane",
    [
        om.Springs(name="A", stiffness=[9e3, 8e3, 7e3]),
        om.Matrix(name="A", stiffness=[[9e3, 0, 0], [0, 15e3, -6e3], [0, -6e3, 5e3]]),
    ],
)
def test_a_mid_storey_twin_is_the_building_on_rigid_bearings(plane):
    twin = isolation.fixed_base(mid_storey(plane))
    assert [level.elevation for level in twin.levels] == [3, 6, 9]
    # Bearings 1e7 times as stiff as a storey leave about that share of flexibility.
    assert periods(twin) == pytest.approx(periods(mid_storey(plane, 1e11))[:3], rel=1e-6)


def test_columns_run_through_a_locked_layer():
    frame = om.Frame(name="A", bays=[6], columns="column", beams="beam")
    levels = [om.Level(name=str(n), elevation=3 * n, mass=m) for n, m in ((1, 30), (2, 15), (3, 12))]
    plain = om.Model(units=SI, planar=True, levels=levels, planes=[frame], **CONCRETE)
    assert periods(isolation.fixed_base(mid_storey(frame, **CONCRETE))) == pytest.approx(periods(plain))


def test_joined_levels_keep_their_inertia_and_the_line_of_their_loads():
    model = eccentric(None, 2)
    layer = om.Level(
        name="layer",
        elevation=3,
        dead_weight=300,
        live_weight=200,
        live_fraction=0.5,
        center=[3, 2],
        size=[8, 6],
    )
    push = om.Static(fx=[10, 20, 30], fy=[0, 15, 0])
    pulse = om.History(forces=[om.ForceHistory(level="layer", values=[0, 50, 0], dt=0.1)], duration=0.5)
    locked = model.replace(
        levels=[model.levels[0], layer, model.levels[1]],
        bearings={"it": om.Elastomeric(stiffness=1e11)},
        isolators=[om.Isolators(bearing="it", below="layer", at=[[0, 0], [8, 0], [0, 6], [8, 6]])],
        damping=om.Damping(ratio=0),
        analyses=[push, pulse],
    )
    twin = isolation.fixed_base(locked)
    assert periods(twin) == pytest.approx(periods(locked)[:6], rel=1e-5)
    for name in ("static", "history"):
        ours, theirs = (
            one.run(name, engine="statespace").levels.loc["2", ["ux", "uy", "rz"]] for one in (twin, locked)
        )
        assert list(ours) == pytest.approx(list(theirs), rel=1e-4)


@pytest.mark.filterwarnings("ignore:.*until the two agree")
def test_dampers_and_analyses_are_adapted():
    spectrum = om.Spectral(
        spectrum="flat", direction="x", displacement=0.2, damping_rule="e031", damping_modes="isolation"
    )
    model = eccentric(
        LEAD,
        2,
        damping=om.Damping(layer_ratio=0.02),
        spectra={"flat": {"periods": [0, 4], "sa": [0.5, 0.5]}},
        dampers=[
            om.ViscousDamper(name="across", between=["ground", "base"], coefficient=50),
            om.ViscousDamper(name="above", between=["base", "1"], coefficient=50),
        ],
        analyses=[
            om.Envelope(name="both", earthquake="push", combinations=[{"earthquake": 1}]),
            om.Envelope(name="lost", earthquake="slab", combinations=[{"earthquake": 1}]),
            om.Modal(modes=9, displacement=0.1),
            om.Static(name="push", fx=[1, 2, 3]),
            om.Static(name="slab", fx=[1, 0, 0]),
            om.History(name="release", initial=[om.InitialState(level="base", ux=0.1)], dt=0.01, duration=1),
            spectrum,
        ],
    )
    twin = isolation.fixed_base(model)
    assert [(damper.name, damper.between) for damper in twin.dampers] == [("above", ("ground", "1"))]
    assert [analysis.name for analysis in twin.analyses] == ["both", "modal", "push", "spectrum"]
    assert (twin.analysis("modal").modes, twin.analysis("push").fx) == (6, (2, 3))
    with pytest.raises(om.UnsupportedError, match="only the isolation level"):
        isolation.against_fixed(model, "release")
    with pytest.raises(om.UnsupportedError, match="no drifts or shears"):
        isolation.against_fixed(model, "modal")
    table = isolation.against_fixed(model).peaks
    assert table.fixed["shear_x", "1"] == twin.run("spectrum", engine="statespace").levels.shear_x["1"]


def test_against_fixed_tabulates_and_draws_both():
    pair = isolation.against_fixed(eccentric(RUBBER, 2), el_centro())
    plain, table = eccentric(None, 2).run(el_centro(), engine="statespace").levels, pair.peaks
    assert table.fixed["drift_y"].to_numpy() == pytest.approx(plain.drift_y.to_numpy())
    assert table.ratio["ax", "2"] == pytest.approx(pair.isolated.levels.ax["2"] / plain.ax["2"])
    assert np.isnan(table.fixed["shear_x", "base"])
    figure = pair.plot()
    assert len(figure.axes) == 6
    assert max(figure.axes[1].lines[0].get_xdata()) == pytest.approx(plain.shear_x["1"])


@pytest.mark.parametrize(
    ("given", "message"),
    [("building.toml", "Give a model"), (eccentric(), "no isolators"), (block(RUBBER), "Nothing stands")],
)
def test_what_has_no_twin_is_refused(given, message):
    with pytest.raises(om.InputError, match=message):
        isolation.fixed_base(given)
