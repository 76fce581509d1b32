"""Pushovers against plastic analysis, and springs fitted to them."""

import json

import numpy as np
import pytest
from buildings import LEAD, G, assert_engines_agree, eccentric
from yielding_models import EI, SQUARE, building, cantilever, frame, hinged, reinforced

import osmodel as om
from osmodel.nonlinear import fit_springs, moment_curvature

LEANING = [om.Members(match="*", p_delta=True)]


@pytest.mark.parametrize("p_delta", [False, True])
def test_a_hinged_cantilever_follows_its_closed_form(p_delta, tmp_path):
    model = cantilever(hinged(150, hardening=0.02, hinge_length=0.3), members=LEANING * p_delta)
    result = model.run(om.Pushover(displacement=-0.06, steps=30))
    sway = np.linspace(0, 0.06, 31)
    elastic, plastic = 3**2 / 3 / EI, 0.3 * 3 * (1 / 0.02 - 1) / EI
    moment = np.minimum(sway / elastic, (sway + 150 * plastic) / (elastic + plastic))
    assert list(result.curve.displacement) == pytest.approx(-sway, abs=1e-9)
    assert list(result.curve.base_shear) == pytest.approx(-(moment - p_delta * 20 * G * sway) / 3, abs=1e-5)
    assert result.hinges.plastic_rotation.iloc[0] == pytest.approx((moment[-1] - 150) * plastic / 3)
    assert result.members.axial.iloc[0] == pytest.approx(20 * G)
    assert result.stopped is None
    (saved,) = result.save(tmp_path / "push.json")
    assert len(json.loads(saved.read_text())["analyses"]["pushover"]["curve"]["base_shear"]) == 31


def test_a_portal_reaches_its_sway_mechanism():
    model = frame(hinged(200, hardening=1e-6), hinged(120, hardening=1e-6))
    result = model.run(om.Pushover(displacement=0.05, steps=10))
    assert result.curve.base_shear.iloc[-1] == pytest.approx(2 * (200 + 120) / 3, rel=2e-4)
    assert list(result.hinges.ductility > 1) == [True, False, True, False, True, True]


def test_a_floor_does_not_press_its_fibre_beams():
    model = frame({}, reinforced([4, 2]))
    ends = model.run(om.Pushover(displacement=0.03, steps=5)).hinges
    for (curvature, moment), sign in zip(ends[["curvature", "moment"]].to_numpy(), (1, -1), strict=True):
        # Swaying along X, the beam sags at its start. The two paths differ only in their steps.
        assert sign * moment == pytest.approx(
            moment_curvature(model, "beam", curvature=sign * curvature).moment[-1], rel=2e-3
        )


def test_a_fibre_column_in_a_grid_feels_its_seismic_weight():
    level = om.Level(name="1", elevation=3, dead_weight=900, live_weight=400, live_fraction=0.25, size=[4, 4])
    grid = om.Grid(x=[0], y=[0], columns="it", beams="")
    model = building({"it": SQUARE | {"b": 0.4} | reinforced()}, [], levels=[level], grid=grid, planar=False)
    result = model.run(om.Pushover(displacement=0.04, direction="y", steps=5))
    section = moment_curvature(model, "it", axial=1000, curvature=result.hinges.curvature.iloc[0], minor=True)
    assert 3 * result.curve.base_shear.iloc[-1] == pytest.approx(section.moment[-1], rel=2e-3)


def test_a_push_that_stops_early_says_so():
    # The upper storey gives way at a base shear of 200, and cannot then move the level that is led.
    springs = om.Springs(name="A", stiffness=[1e4, 1e4], yield_force=[1e3, 100])
    with pytest.warns(om.OsmodelWarning, match=r"stops at 0\.018 of 0\.06 m"):
        result = building({}, [springs], storeys=2).run(
            om.Pushover(displacement=0.06, level="1", pattern="uniform", steps=10)
        )
    assert result.stopped in result.warnings
    assert result.curve.base_shear.iloc[-1] == pytest.approx(180)
    assert "Stopped" in result.plot().axes[0].get_legend().get_texts()[0].get_text()


def test_patterns():
    model = building({}, [om.Springs(name="A", stiffness=[1e4, 1e4])], storeys=2)
    golden = (5**0.5 - 1) / 2
    for pattern, top in {None: 2 / 3, "modal": golden, (3, 1): 1 / 4}.items():
        result = model.run(om.Pushover(displacement=0.01, pattern=pattern, steps=1))
        assert result.curve.base_shear[1] == pytest.approx(0.01 * 1e4 / (1 + top))
    with pytest.raises(om.UnsupportedError, match="no pushover"):
        model.run(om.Pushover(displacement=0.01), engine="statespace")


def test_fitting_recovers_known_springs_beneath_p_delta():
    springs = om.Springs(name="A", stiffness=[2e4, 1e4, 1e4], yield_force=[200, 160, 900], hardening=0.1)
    result = building({}, [springs], storeys=3, p_delta=True).run(om.Pushover(displacement=0.12))
    with pytest.warns(om.OsmodelWarning, match="does not yield storey '3'"):
        fit = fit_springs(result)
    # The curve's 200 points cut each corner.
    assert list(fit.storeys.stiffness) == pytest.approx([2e4, 1e4, 1e4], rel=1e-3)
    assert list(fit.storeys.yield_force) == pytest.approx([200, 160, np.nan], rel=1e-3, nan_ok=True)
    assert list(fit.storeys.hardening[:2]) == pytest.approx([0.1, 0.1], rel=1e-3)
    assert fit.misfit < 1e-3
    assert fit.model.p_delta


@pytest.mark.slow
def test_an_isolated_frame_becomes_a_model_for_both_engines():
    levels = [om.Level(name=str(n), elevation=3 * n, mass=20) for n in range(3)]
    quake = om.History(x="osmodel:elcentro-180", duration=4, scale=2)
    isolation = {"bearings": {"it": LEAD}, "isolators": [om.Isolators(bearing="it", below="0", at="columns")]}
    model = frame(hinged(90), hinged(50), levels=levels, analyses=[quake], members=LEANING, **isolation)
    fit = fit_springs(model.run(om.Pushover(displacement=0.4, pattern="triangular")))
    assert fit.misfit < 0.03
    assert len(fit.plot().axes) == 2
    assert_engines_agree(fit.model, "history")


@pytest.mark.filterwarnings("ignore:The push does not yield")
def test_rayleigh_modes_are_counted_anew_on_the_springs():
    model = eccentric(storeys=2, damping=om.Damping(type="rayleigh", modes=[1, 2]))
    with pytest.warns(om.OsmodelWarning, match="only the modes along the push"):
        fit_springs(model.run(om.Pushover(displacement=0.01, steps=2)))


def test_a_poor_fit_warns():
    brittle = {"strength": 28e3, "ultimate_strain": 0.02, "residual": 0}
    model = cantilever(reinforced(concrete=brittle, hinge_length=0.5), mass=300)
    with pytest.warns(om.OsmodelWarning, match="Bilinear springs miss"):
        fit_springs(model.run(om.Pushover(displacement=0.1, steps=40)))


def test_a_capacity_that_is_passed_warns():
    model = cantilever(hinged(150, hardening=1e-6, rotation_capacity=0.01))
    with pytest.warns(om.OsmodelWarning, match="rotation capacity: 'A/1/column 1', by up to 2 times"):
        model.run(om.Pushover(displacement=150 * 3 / EI + 3 * 0.02, steps=2))
