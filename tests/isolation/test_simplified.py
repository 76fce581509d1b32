import numpy as np
import pytest
from buildings import LEAD, SI, block, eccentric, el_centro

import osmodel as om
from osmodel import isolation

RUBBER = {"type": "elastomeric", "stiffness": 400, "damping_ratio": 0.1}
FLAT = {"flat": {"periods": [0, 4], "sa": [0.3, 0.3]}}
ALONG_X = om.History(x="osmodel:elcentro-180", duration=6)


def storey(period, damping=0.1, **keys):
    """A mass of 9 on a slab of 1, on bearings that give both a period of 2 s."""
    return om.Model(
        units=SI,
        planar=True,
        levels=[om.Level(name="base", elevation=0, mass=1), om.Level(name="1", elevation=3, mass=9)],
        planes=[om.Springs(name="A", stiffness=[9 * (2 * np.pi / period) ** 2])],
        bearings={"it": om.Elastomeric(stiffness=10 * np.pi**2, damping_ratio=damping)},
        isolators=[om.Isolators(bearing="it", below="base", at=[[0, 0]])],
        **keys,
    )


def on_a_podium():
    model = eccentric(None, 3)
    levels = [*model.levels[:1], model.levels[0].replace(name="layer", center=[4, 3]), *model.levels[1:]]
    isolators = [om.Isolators(bearing="it", below="layer", at=[[0, 0], [8, 0], [0, 6], [8, 6]])]
    return model.replace(levels=levels, bearings={"it": RUBBER}, isolators=isolators)


COUPLED = {
    "base": eccentric(RUBBER, 2),
    "podium": on_a_podium(),
    "whole-model damping": eccentric(RUBBER, 2, damping=om.Damping(type="whole_model")),
    "a damper from the ground to the roof": eccentric(
        RUBBER,
        2,
        dampers=[om.ViscoelasticDamper(name="tie", between=["ground", "2"], stiffness=300, coefficient=60)],
    ),
}


@pytest.mark.parametrize("name", COUPLED)
def test_the_staggered_iteration_reaches_the_engine(name):
    found = isolation.compare_methods(COUPLED[name], el_centro())
    # Each stage reads the other's motion at ten samples in the shortest period.
    assert found.errors["staggered"].abs().max() < 5e-3
    # With periods a tenth apart, the superstructure moves the base by about a hundredth.
    assert found.errors.loc["isolator_displacement"].iloc[0, :3].abs().max() < 0.03
    assert not found.warnings


@pytest.mark.parametrize("name", COUPLED)
def test_the_table_holds_the_engines_own_figures(name):
    found = isolation.compare_methods(COUPLED[name], el_centro(), methods=["pan_kelly"])
    ours, levels = found.peaks["statespace"], found.result.levels
    for quantity in ("shear_x", "shear_y", "drift_x", "drift_y"):
        assert ours[quantity].to_dict() == pytest.approx(levels[quantity].dropna().to_dict(), rel=1e-8)
    assert ours["isolator_displacement"].max() == pytest.approx(found.result.isolators.displacement.max())
    assert np.isnan(found.peaks["pan_kelly"]["drift_x", "2"])


def test_errors_fall_with_the_square_of_the_period_ratio():
    soft, stiff = (isolation.compare_methods(storey(period), ALONG_X).errors for period in (0.1, 0.05))
    for method in ("quasi_static", "corrected_mass"):
        assert soft[method]["ux", "base"] / stiff[method]["ux", "base"] == pytest.approx(4, rel=0.05)


def test_every_method_is_exact_for_a_rigid_block():
    found = isolation.compare_methods(block(RUBBER), ALONG_X, damping_rule=None)
    assert found.errors.loc["ux"].abs().max().max() < 1e-8
    assert len(found.plot().axes[0].patches) == 15


def test_the_modal_spectral_method_on_a_flat_spectrum():
    model = storey(0.2, spectra=FLAT)
    found = isolation.compare_methods(
        model, om.Spectral(spectrum="flat", direction="x", damping_rule="asce7-16")
    )
    acceleration, peaks = 0.3 * 9.80665 / 1.2, found.peaks["modal_spectral"]
    assert list(peaks["ux"]) == pytest.approx([acceleration / np.pi**2, acceleration / (10 * np.pi) ** 2])
    assert found.peaks["statespace"]["shear_x", "base"] == pytest.approx(found.result.levels.shear_x["base"])


@pytest.mark.filterwarnings("ignore:.*too close for SRSS")
@pytest.mark.parametrize("combination", ["cqc", "srss"])
def test_the_modal_spectral_method_combines_as_its_analysis_does(combination):
    """On a rigid slab it is the engine's own analysis. The modes are close, so the two rules differ."""
    slab = eccentric(RUBBER, 0, spectra=FLAT).replace(planes=[])
    spectrum = om.Spectral(spectrum="flat", direction="y", damping_rule="e031", combination=combination)
    errors = isolation.compare_methods(slab, spectrum).errors
    assert errors.loc[["ux", "uy", "rz", "shear_y"]].abs().max(axis=None) < 1e-8


def test_the_modal_spectral_method_refuses_fewer_modes_than_it_combines():
    model, spectrum = (
        eccentric(RUBBER, spectra=FLAT),
        om.Spectral(spectrum="flat", direction="y", damping_rule="e031"),
    )
    with pytest.raises(om.UnsupportedError, match=r"modes = 2, but .* all 3"):
        isolation.simplified_response(model, spectrum.replace(modes=2), method="modal_spectral")
    assert (
        len(isolation.simplified_response(model, spectrum.replace(modes=3), method="modal_spectral").modes)
        == 3
    )


def test_a_flexible_building_is_warned_of():
    with pytest.warns(om.OsmodelWarning, match="0.45 of the isolation period"):
        found = isolation.compare_methods(storey(0.9), ALONG_X, methods="quasi_static")
    assert found.period_ratio == pytest.approx(0.45)
    assert len(found.warnings) == 1


def test_an_iteration_that_diverges_gives_no_number():
    model, quake = storey(1.9, damping=0.01), ALONG_X.replace(duration=40)
    with pytest.raises(om.ConvergenceError, match="has not settled"):
        isolation.simplified_response(model, quake, method="staggered")
    with pytest.warns(om.OsmodelWarning):
        found = isolation.compare_methods(model, quake)
    assert "staggered" not in found.peaks
    assert any("has not settled" in text for text in found.warnings)


def test_a_coarse_or_unfinished_iteration_is_warned_of():
    with pytest.warns(om.OsmodelWarning, match="too few for the shortest mode"):
        isolation.simplified_response(storey(0.05), ALONG_X, method="staggered", substeps=1)
    with pytest.warns(om.OsmodelWarning, match="still changes"):
        isolation.simplified_response(storey(0.7), ALONG_X, method="staggered", passes=1)


BRACED = om.ViscousDamper(name="d", between=["ground", "base"], coefficient=5, stiffness=50)
SPECTRUM = om.Spectral(spectrum="flat", direction="x")


@pytest.mark.parametrize(
    ("model", "analysis", "keys", "message"),
    [
        (eccentric(LEAD), ALONG_X, {}, "need a linear model"),
        (eccentric({"type": "flat_slider", "friction": 0.05}), ALONG_X, {}, "need a linear model"),
        (storey(0.2, dampers=[BRACED]), ALONG_X, {}, "need a linear model"),
        (storey(0.2), om.Modal(), {}, "not ground shaking"),
        (storey(0.2), ALONG_X.replace(scale=0), {}, "does not shake"),
        (storey(0.2), ALONG_X, {"method": "quasistatic"}, "Did you mean 'quasi_static'"),
        (storey(0.2), ALONG_X, {"substeps": 0}, "substeps must be"),
        (storey(0.2, spectra=FLAT), SPECTRUM, {}, "steps through a record"),
        (storey(0.2, spectra=FLAT), SPECTRUM.replace(reduction=2), {}, "has 'reduction'"),
        (eccentric(RUBBER, spectra=FLAT), SPECTRUM.replace(direction="both"), {}, "one direction"),
    ],
)
def test_refusals(model, analysis, keys, message):
    with pytest.raises(om.InputError, match=message):
        isolation.simplified_response(model, analysis, **{"method": "quasi_static"} | keys)


def test_relative_matrices_fall_into_blocks_on_a_podium():
    found = isolation.relative_matrices(on_a_podium())
    for matrix in (found.K, found.C):
        assert not matrix.loc["layer"].drop(columns="layer", level="level").any().any()
    assert found.M.loc[("layer", "ux"), ("layer", "ux")] == pytest.approx(180)
    assert found.influence["x"].to_numpy() == pytest.approx(np.eye(12)[0])


def test_complex_modes_are_the_classical_ones_under_classical_damping():
    model = eccentric(RUBBER | {"damping_ratio": 0}, 2, damping=om.Damping(type="whole_model", ratio=0.07))
    found = isolation.complex_modes(model)
    assert found.to_pandas().damping.to_numpy() == pytest.approx(0.07)
    assert found.to_pandas().period.to_numpy() == pytest.approx(found.to_pandas().undamped_period.to_numpy())
    assert np.abs(found.shapes.to_numpy().imag).max() < 1e-9


def test_complex_modes_solve_the_damped_equations():
    model = eccentric(RUBBER | {"damping_ratio": 0.3}, 2)
    found, modal = isolation.complex_modes(model), model.run(om.Modal(), engine="statespace")
    shapes, roots = found.shapes.to_numpy(), found.eigenvalues
    springs = modal.K.to_numpy() @ shapes
    left = modal.M.to_numpy() @ shapes * roots**2 + modal.C.to_numpy() @ shapes * roots + springs
    assert np.abs(left).max() < 1e-10 * np.abs(springs).max()


def test_an_overdamped_block_has_two_decay_rates_and_no_mode():
    dashpot = om.ViscousDamper(name="d", between=["ground", "slab"], coefficient=500)
    found = isolation.complex_modes(block(RUBBER | {"damping_ratio": 0}, dampers=[dashpot]))
    assert found.decay_rates == pytest.approx([1, 4])
    assert found.to_pandas().empty
    assert found.shapes.shape == (1, 0)


def test_complex_modes_say_what_damping_they_miss():
    with pytest.warns(om.OsmodelWarning, match="post-yield stiffness and no damping"):
        isolation.complex_modes(block(LEAD))
    with pytest.warns(om.OsmodelWarning, match="misjudge"):
        isolation.complex_modes(storey(0.2, dampers=[BRACED]))
    secant = 400 + 30 / 0.2
    expected = 4 * 30 * (0.2 - 0.01) / (2 * np.pi * secant * 0.2**2)
    assert isolation.complex_modes(block(LEAD), displacement=0.2).to_pandas().damping[1] == pytest.approx(
        expected
    )
