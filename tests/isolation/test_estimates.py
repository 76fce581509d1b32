"""Kelly's theory, the bridge and sizing. The books' figures are among the verification cases."""

import numpy as np
import pytest
from buildings import CONCRETE, SI, eccentric

import osmodel as om
from osmodel import isolation
from osmodel.motions import response_spectrum

GROUND = om.read_record("osmodel:elcentro-180").component().trimmed(0, 8)
RUBBER = {"type": "elastomeric", "stiffness": 400, "damping_ratio": 0.1}
KELLY = isolation.TwoFreedomSystem(mass_ratio=0.7, isolation_period=2.5, fixed_period=0.3)
SIZING = isolation.RubberSizing(period=2.5, pressure=8000, shear_modulus=500, damping_ratio=0.1)


def test_first_order_errors_are_of_second_order():
    def error(period):
        system = KELLY.replace(fixed_period=period)
        return system.modes(method="first_order").period[1] / system.modes().period[1] - 1

    assert error(0.2) / error(0.1) == pytest.approx(16, rel=0.03)


def test_a_reduced_model_keeps_the_first_isolated_mode():
    model = eccentric(RUBBER, 3)
    model = model.replace(levels=[level.replace(center=[4, 3]) for level in model.levels])
    model = model.replace(planes=[plane.replace(stiffness=[25e3] * 3) for plane in model.planes])
    reduced, full = (
        isolation.TwoFreedomSystem.from_model(model, direction="y").modes(),
        isolation.complex_modes(model).to_pandas(),
    )
    # The higher fixed-base modes are left out, and they hold 1 % of the structure's own small flexibility.
    assert reduced.period[1] == pytest.approx(full.undamped_period[1], rel=2e-4)
    assert reduced.damping[1] == pytest.approx(full.classical_damping[1], rel=1e-3)


def test_a_twisting_model_is_warned_of():
    bearings = {"it": RUBBER}
    isolators = [om.Isolators(bearing="it", below="base", at=[[2, 1], [6, 1], [2, 5], [6, 5]])]
    with pytest.warns(om.OsmodelWarning, match="too much for two freedoms"):
        isolation.TwoFreedomSystem.from_model(
            eccentric(RUBBER).replace(bearings=bearings, isolators=isolators), direction="y"
        )


@pytest.mark.parametrize(
    "changes",
    [
        {"dampers": [om.ViscousDamper(name="tie", between=["ground", "1"], coefficient=60)]},
        {"damping": om.Damping(type="whole_model")},
    ],
)
def test_a_storey_that_is_joined_to_the_ground_is_refused(changes):
    with pytest.raises(om.UnsupportedError, match="join the storey to the ground"):
        isolation.TwoFreedomSystem.from_model(eccentric(RUBBER).replace(planar=True, **changes))


def test_p_delta_and_a_damper_within_the_storey_keep_two_freedoms_exact():
    damper = om.ViscousDamper(name="brace", between=["base", "1"], coefficient=60)
    model = eccentric(RUBBER).replace(planar=True, p_delta=True, dampers=[damper])
    reduced, full = isolation.TwoFreedomSystem.from_model(model).modes(), model.run(om.Modal())
    assert list(reduced.period) == pytest.approx(list(full.periods))
    assert list(reduced.damping) == pytest.approx(list(full.damping_ratios))


def test_a_fast_ground_leaves_the_building_behind():
    curves = KELLY.amplification([0, 1000])
    assert list(curves.to_pandas()["base", "exact"]) == pytest.approx([0, 1], abs=1e-5)
    assert len(curves.plot().axes) == 2


def test_the_fixed_curve_is_the_records_spectrum():
    found, spectrum = KELLY.spectra(GROUND, [0.2, 1]).to_pandas(), response_spectrum(GROUND, [0.2, 1])
    assert found["displacement", "fixed"].to_numpy() == pytest.approx(spectrum.sd)
    assert found["acceleration", "fixed"].to_numpy() == pytest.approx(spectrum.sa)


def test_isolation_spectra_are_the_engines_peaks():
    model = eccentric(RUBBER).replace(planar=True)
    system = isolation.TwoFreedomSystem.from_model(model)
    found = system.spectra(GROUND, [system.fixed_period]).to_pandas().iloc[0]
    levels = model.run(om.History(x=GROUND), engine="statespace").levels
    assert list(found["acceleration"][["base", "isolated"]]) == pytest.approx(list(levels.ax))
    assert found["displacement", "base"] == pytest.approx(levels.ux["base"])


def test_first_order_out_of_range():
    with pytest.warns(om.OsmodelWarning, match="out of their range"):
        KELLY.replace(fixed_period=1.2).modes(method="first_order")
    with pytest.raises(om.UnsupportedError, match="damping is negative"):
        KELLY.replace(fixed_period=2.5).modes(method="first_order")
    assert KELLY.replace(fixed_period=2.5).amplification([1]).to_pandas().columns.levels[1].tolist() == [
        "exact"
    ]


def test_the_bridge_estimate_is_exact_for_massless_piers():
    units = {"force": "kN", "length": "cm"}
    bridge = isolation.SimpleBridge(
        units=units, deck_mass=5, piers=3, pier_height=600, pier_stiffness=250, bearing_stiffness=20
    )
    with pytest.raises(om.UnsupportedError, match="pier_mass"):
        bridge.compare(GROUND)
    assert bridge.replace(pier_mass=1e-6).compare(GROUND).error.abs().max() < 1e-4


def test_a_sized_bearing_meets_its_targets():
    size = SIZING.replace(inner_diameter=0.1).bearing(units=SI, dead=2000, live=800)
    rubber = size.bearing.rubber
    assert np.pi * (rubber.diameter**2 - 0.01) / 4 * 8000 == pytest.approx(2800)
    assert size.bearing.k == pytest.approx(2200 / 9.80665 * (2 * np.pi / 2.5) ** 2)


def test_a_design_displacement_enlarges_the_bearing():
    size = SIZING.replace(displacement=0.25, diameter_step=0.05).bearing(units=SI, dead=2500)
    assert size.bearing.rubber.diameter == 1.05
    assert size.bearing.rubber.height > 0.25
    assert size.period == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("changes", "keys", "message"),
    [
        ({}, {"diameter": 0.4}, "under the"),
        ({}, {"height": 0.2}, "gives a period"),
        ({}, {"dead": 100}, "may buckle"),
        ({"shear_modulus": 0.5}, {}, "shear_modulus is"),
        ({"pressure": 80_000}, {}, "pressure is"),
    ],
)
def test_doubtful_sizes_are_warned_of(changes, keys, message):
    with pytest.warns(om.OsmodelWarning, match=message):
        SIZING.replace(**changes).bearing(**{"units": SI, "dead": 2000} | keys)


def test_a_models_bearings_are_sized_for_their_tributary_loads():
    loads = {"dead_load": 30, "live_load": 8, "live_fraction": 0.25, "size": [16, 16], "center": [8, 8]}
    model = om.Model(
        units=SI,
        levels=[om.Level(name=name, elevation=z, **loads) for name, z in (("base", 0), ("1", 3))],
        grid=om.Grid(x=[0, 8, 16], y=[0, 8, 16], columns="column", beams="beam"),
        bearings={"it": RUBBER},
        isolators=[om.Isolators(bearing="it", below="base", at="columns")],
        **CONCRETE,
    )
    sized = SIZING.applied_to(model)
    areas = sorted(bearing.rubber.area for bearing in sized.bearings.values())
    assert areas == pytest.approx([76 * area / 8000 for area in (16, 32, 64)])
    assert isolation.relative_matrices(sized).isolation_period == pytest.approx(2.5)
    assert [tuple(point) for group in sized.isolators for point in group.at] == model.grid.column_points


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: KELLY.spectra(GROUND, [0, 1]), "above zero"),
        (lambda: KELLY.spectra(GROUND, [1], interpolation="stepped"), "interpolation cannot be"),
        (lambda: KELLY.spectra([0, 1], [1]), "component"),
        (lambda: KELLY.replace(isolation_damping=15), "write 0.15"),
        (lambda: KELLY.replace(isolation_damping=0, damping=0).amplification([1]), "no steady state"),
        (lambda: SIZING.bearing(units=SI, dead=-1), "dead"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(om.InputError, match=message):
        call()
