"""Moment-curvature against section analysis by hand."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from yielding_models import FIBRES, SQUARE, cantilever, reinforced

import osmodel as om
from osmodel.nonlinear import moment_curvature

BAR = math.pi * 0.02**2 / 4
CORE = {"strength": 35e3, "peak_strain": 0.004, "ultimate_strain": 0.02}


def concrete(strain, strength=28e3, peak_strain=0.002, ultimate_strain=0.006):
    falling = np.interp(strain, [peak_strain, ultimate_strain], [1, 0.2])
    rising = np.maximum(strain, 0) / peak_strain
    return strength * np.where(strain < peak_strain, rising * (2 - rising), falling)


def by_hand(whole, core, bars, axial, curvature):
    """Return the moment, from thin slices of a section 0.5 deep whose widths are functions of the height."""
    y, bars = np.linspace(-0.25, 0.25, 4001), np.array(bars)

    def forces(middle):
        strain, at_bars = middle + curvature * y, middle + curvature * bars
        slices = concrete(strain) * (whole(y) - core(y)) + concrete(strain, **CORE) * core(y)
        steel = BAR * (0.99 * np.clip(2e8 * at_bars, -420e3, 420e3) + 0.01 * 2e8 * at_bars)
        return np.trapezoid(slices, y) + steel.sum(), np.trapezoid(slices * y, y) + steel @ bars

    return forces(brentq(lambda middle: forces(middle)[0] - axial, -0.05, 0.001))[1]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_rectangle_with_more_bars_on_top(sign):
    model = cantilever({"b": 0.3} | reinforced([4, 2, 2], core=CORE))
    curve = moment_curvature(model, "it", axial=400, curvature=sign * 0.03)
    bars = [0.2] * 4 + [0] * 2 + [-0.2] * 2
    for curvature in sign * np.array([0.004, 0.01, 0.03]):
        expected = by_hand(lambda y: 0.3, lambda y: 0.2 * (abs(y) < 0.2), bars, 400, curvature)
        # Strips 17 mm thick, and fibres that unload as the neutral axis rises, which the slices do not.
        assert curve.moment_at(curvature) == pytest.approx(expected, rel=0.005)


def test_a_rectangle_across_its_depth_is_the_one_turned():
    wide = cantilever({"b": 0.5, "h": 0.3} | reinforced([3, 3], core=CORE))
    expected = by_hand(lambda y: 0.3, lambda y: 0.2 * (abs(y) < 0.2), [0.2, 0, -0.2] * 2, 0, 0.02)
    assert moment_curvature(wide, "it", curvature=0.02, minor=True).moment[-1] == pytest.approx(
        expected, rel=0.005
    )


def test_a_circle_to_its_ultimate_state():
    model = cantilever({"b": None, "h": None, "diameter": 0.5} | reinforced(12, core=CORE))
    curve = moment_curvature(model, "it", axial=800)

    def chord(radius):
        return lambda y: 2 * np.sqrt(np.maximum(radius**2 - y**2, 0))

    bars = 0.2 * np.cos(np.arange(12) * math.tau / 12)
    expected = by_hand(chord(0.25), chord(0.2), bars, 800, curve.first_yield.curvature)
    # 32 straight-sided sectors hold 0.6 % less concrete than the circle.
    assert curve.first_yield.moment == pytest.approx(expected, rel=0.01)
    assert np.interp(curve.first_yield.curvature, curve.curvature, curve.steel_strain) == pytest.approx(
        0.0021
    )
    assert np.interp(curve.ultimate.curvature, curve.curvature, curve.core_strain) == pytest.approx(0.02)
    assert curve.cracked == pytest.approx(
        expected / curve.first_yield.curvature / (25e6 * math.pi / 1024), rel=0.01
    )
    assert len(curve.plot().axes[0].lines) == 3
    with pytest.raises(om.InputError, match="outside the curve"):
        curve.moment_at(10)


def test_a_section_that_is_crushed_says_so():
    with pytest.warns(om.OsmodelWarning, match="stops at a curvature"):
        moment_curvature(
            cantilever(reinforced(steel=FIBRES["steel"] | {"hardening": 1e-6})),
            "it",
            axial=7500,
            curvature=0.1,
        )


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (reinforced(8), "lists the bars of each row"),
        (reinforced(cover=5), "must lie between"),
        (reinforced([40, 2]), "overlap"),
        (reinforced(steel={"strength": 420e3, "E": 2e5}), "Check the units"),
        (reinforced(concrete={"strength": 1, "peak_strain": 0.01}), "greater than 'peak_strain'"),
        (reinforced() | {"hinges": {"moment": 1}}, "not both"),
        (reinforced() | {"b": None, "h": None, "A": 1, "I": 1}, "need a shape"),
    ],
)
def test_bad_sections_are_refused(section, message):
    with pytest.raises(om.ModelError, match=message):
        om.Section(**SQUARE | section)
