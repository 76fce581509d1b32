"""Every branch of every code, at points worked by hand from the code's formulas and tables."""

import math

import numpy as np
import pytest

from osmodel import codes

pytestmark = pytest.mark.filterwarnings("error::osmodel.errors.OsmodelWarning")

G = 9.80665
DIGITS = 2e-5  # The hand values have five or six significant digits.

CASES = {
    # Sentinelli prints 0.35 + 2.33 T, 1.05 and 0.746 / T^(2/3); 8^(2/3) = 4.
    "cirsoc-1991-mendoza": (
        lambda: codes.Cirsoc103_1991(zone=4, soil="II"),
        {0: 0.35, 0.15: 0.70, 0.3: 1.05, 0.6: 1.05, 1: 0.746948, 4.8: 0.2625},
    ),
    "cirsoc-1991-zone-2": (
        lambda: codes.Cirsoc103_1991(zone=2, soil="II"),
        {0.15: 0.34, 0.5: 0.51, 5.6: 0.1275},
    ),
    # Ca = 0.40, Cv = 0.59 x 1.2 = 0.708, T2 = 0.708, T1 = 0.1416, T3 = 13.
    "cirsoc-2018-zone-4": (
        lambda: codes.Cirsoc103_2018(zone=4, soil="D"),
        {0: 0.40, 0.0708: 0.70, 0.5: 1.0, 2: 0.354, 20: 0.02301},
    ),
    # Ca = 0.29 x 1.1, Cv = 0.39 x 1.5, T3 = 8.
    "cirsoc-2018-near-fault": (
        lambda: codes.Cirsoc103_2018(zone=3, soil="B", na=1.1, nv=1.5),
        {0: 0.319, 0.5: 0.7975, 1.5: 0.39, 10: 0.0468},
    ),
    # No Nv in zone 1: Ca = 0.19, Cv = 0.26, T3 = 3.
    "cirsoc-2018-zone-1": (
        lambda: codes.Cirsoc103_2018(zone=1, soil="E"),
        {0.3: 0.475, 2: 0.13, 4: 0.04875},
    ),
    # Fa, Fd, Fs = 1.2, 1.19, 1.28: Tc = 0.698133, plateau 2.48 x 0.4 x 1.2.
    "nec-quito": (
        lambda: codes.Nec_2015(zone="V", soil="D", region="highlands"),
        {0: 1.1904, 0.6: 1.1904, 2: 0.415529, 4: 0.207765},
    ),
    # Fa, Fd, Fs = 1.0, 1.6, 1.9: Tc = 1.672, r = 1.5, and 4^1.5 = 8.
    "nec-soft-coast": (
        lambda: codes.Nec_2015(zone="V", soil="E", region="costa"),
        {1.6: 0.72, 6.688: 0.09},
    ),
    # Past the last column the site factors are held: Fa = 1.18, Tc = 0.55 x 1.23 x 1.06 / 1.18.
    "nec-own-z": (
        lambda: codes.Nec_2015(zone="VI", z=0.6, soil="C", region="east"),
        {0.3: 1.8408, 1: 1.118660},
    ),
    # Z U S = 0.45 x 1.3 x 1.05 = 0.61425; TP = 0.6, TL = 2.
    "e030-2018": (
        lambda: codes.E030_2018(zone=4, soil="S2", category="B"),
        {0: 1.535625, 0.6: 1.535625, 1.5: 0.61425, 3: 0.20475},
    ),
    # Soft end: Z S = 0.35 x 1.2; TP = 0.9, TL = 1.6.
    "e030-2026": (
        lambda: codes.E030_2026(zone=3, soil="S3"),
        {0: 0.42, 0.09: 0.735, 0.5: 1.05, 1.5: 0.63, 3: 0.168},
    ),
    # A quarter of the way from 550 to 350 m/s: S = 1.075, TP = 0.45, TL = 2.375; Z U S = 0.403125.
    "e030-2026-vs30-static": (
        lambda: codes.E030_2026(zone=2, soil="S2", vs30=500, category="A", ramp=False),
        {0: 1.0078125, 0.9: 0.503906, 4.75: 0.0477385},
    ),
    # 1.5 Z S = 0.675; TP = 0.4, TL = 2.5.
    "e031-on-2018": (
        lambda: codes.E031_2019(e030_edition=2018, zone=4, soil="S1"),
        {0: 0.675, 0.04: 1.18125, 0.3: 1.6875, 2: 0.3375, 5: 0.0675},
    ),
    # 1.5 Z S = 1.5 x 0.45 x 1.10; TP = 0.6, TL = 2.
    "e031-on-2026": (
        lambda: codes.E031_2019(e030_edition=2026, zone=4, soil="S2"),
        {0.3: 1.85625, 1.5: 0.7425, 3: 0.2475},
    ),
    # I S A0 = 0.576; α = 1, 2.75 and 10/9 at 0, T0 and 2 T0.
    "nch433-soil-d": (
        lambda: codes.NCh433_2011(zone=3, soil="D", category="III"),
        {0: 0.576, 0.75: 1.584, 1.5: 0.64},
    ),
    # α = (1 + 4.5 x 4^1.5) / 65 = 37/65.
    "nch433-soil-b": (lambda: codes.NCh433_2011(zone=2, soil="B"), {1.2: 0.170769}),
    # Z = 1.25 on 0.41 g, 1100 cm/s², 2π 94 / T and 4π² 30 / T².
    "nch2745": (
        lambda: codes.NCh2745_2003(zone=3, soil="II"),
        {0: 0.5125, 0.03: 0.5125, 0.115: 0.957305, 0.4: 1.402110, 1: 0.752830, 3: 0.167737},
    ),
    # Fa = 1.3, Fv = 1.9: TC = 0.7015, TL = 4.56, 1.2 Av Fv I = 0.7125.
    "nsr10": (
        lambda: codes.Nsr_2010(aa=0.25, av=0.25, soil="D", group="III"),
        {0: 1.015625, 0.7: 1.015625, 2: 0.35625, 6: 0.09025},
    ),
    # Below the first column: Fa = 2.5; Fv = 3.35.
    "nsr10-low": (lambda: codes.Nsr_2010(aa=0.05, av=0.15, soil="E"), {1: 0.3125, 3: 0.201}),
    # Fa = 1.2, Fv = 1.5: SDS = 0.8, SD1 = 0.4, T0 = 0.1.
    "asce-design": (
        lambda: codes.Asce7_2016(ss=1.0, s1=0.4, soil="C", tl=4),
        {0: 0.32, 0.05: 0.56, 0.3: 0.8, 2: 0.2, 8: 0.025},
    ),
    "asce-mce": (
        lambda: codes.Asce7_2016(ss=1.0, s1=0.4, soil="C", tl=4, earthquake="mce"),
        {0: 0.48, 0.05: 0.84, 0.3: 1.2, 2: 0.3, 8: 0.0375},
    ),
    # Fa = 1.32, Fv = 2.3.
    "asce-interpolated": (
        lambda: codes.Asce7_2016(ss=0.6, s1=0.15, soil="D", tl=8, earthquake="MCE"),
        {0.3: 0.792, 1: 0.345},
    ),
    # Fa = 1.0 in the table, raised to 1.2.
    "asce-default-site": (
        lambda: codes.Asce7_2016(ss=1.25, s1=0.19, soil="default", tl=8),
        {0.2: 1.0, 1: 0.2812},
    ),
    "asce-site-e": (
        lambda: codes.Asce7_2016(ss=0.75, s1=0.1, soil="E", tl=8),
        {0.3: 0.65, 1: 0.28},
    ),
    "asce-direct": (lambda: codes.Asce7_2016(sms=1.5, sm1=0.9, tl=8), {0.4: 1.0, 2: 0.3}),
    # ag S = 1.2 x 0.25 x 1.15 = 0.345.
    "eurocode-type-1": (
        lambda: codes.Eurocode8_2004(agr=0.25, importance=1.2, soil="C", spectrum_type=1),
        {0: 0.345, 0.1: 0.60375, 0.4: 0.8625, 1.2: 0.43125, 4: 0.0646875},
    ),
    "eurocode-type-2": (
        lambda: codes.Eurocode8_2004(agr=0.1, soil="D", spectrum_type=2),
        {0.05: 0.315, 0.2: 0.45, 0.6: 0.225, 3: 0.018},
    ),
    "aguiar": (lambda: codes.Aguiar_2016(sa1=0.6, tc=4), {0.5: 1.2, 2: 0.3, 6: 0.0666667}),
    "aguiar-plateau": (
        lambda: codes.Aguiar_2016(sa1=0.6, tc=4, plateau=1.5),
        {0: 1.5, 0.3: 1.5, 2: 0.3, 6: 0.0666667},
    ),
    "table": (
        lambda: codes.TableSpectrum(periods=[0.1, 0.5, 2], sa=[0.4, 1.0, 0.25]),
        {0: 0.4, 0.3: 0.7, 1: 0.75, 9: 0.25},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_ordinates_match_hand_values_and_follow_the_scale(name):
    build, points = CASES[name]
    periods, expected = list(points), np.array(list(points.values()))
    assert build()(periods) == pytest.approx(expected, rel=DIGITS)
    assert build().replace(scale=1.5)(periods) == pytest.approx(1.5 * expected, rel=DIGITS)


@pytest.mark.parametrize("name", CASES)
def test_the_answer_has_the_shape_of_the_periods(name):
    spectrum = CASES[name][0]()
    assert [np.shape(spectrum(periods)) for periods in (1, [], [[1, 2, 3]])] == [(), (0,), (1, 3)]


@pytest.mark.parametrize(
    ("spectrum", "points"),
    [
        # T0 = 0.1 x 0.75: Z Fa = 0.4 rises to 0.992.
        (codes.Nec_2015(zone="V", soil="B", region="sierra", ramp=True), {0: 0.4, 0.0375: 0.696, 0.2: 0.992}),
        # T0 = 0.1: 0.4 of the plateau 0.5 rises to it.
        (codes.Nsr_2010(aa=0.2, av=0.2, soil="B", ramp=True), {0: 0.2, 0.05: 0.35, 0.2: 0.5}),
    ],
)
def test_optional_ramps_warn_only_where_they_act(spectrum, points):
    with pytest.warns(UserWarning, match="one source allows it only"):
        assert spectrum(list(points)) == pytest.approx(list(points.values()))
    assert spectrum(0.2) == pytest.approx(points[0.2])


def test_displacement_is_the_pseudo_displacement_in_metres():
    spectrum = codes.TableSpectrum(periods=[1], sa=[0.5], scale=2)
    assert spectrum.displacement([0, math.tau]) == pytest.approx([0, G])


def test_aguiar_displacement_is_linear_then_flat():
    # His example 2 has Sdm = 0.596376 m with g = 9.81.
    sdm = 0.596376 * G / 9.81
    spectrum = codes.Aguiar_2016(sa1=0.6, tc=4)
    assert spectrum.displacement([0, 0.2, 2, 4, 9]) == pytest.approx(
        sdm * np.array([0, 0.05, 0.5, 1, 1]), DIGITS
    )
    assert spectrum.replace(scale=2).displacement(2) == pytest.approx(sdm, DIGITS)


def test_aguiar_takes_the_plateau_displacement_of_his_pier():
    spectrum = codes.Aguiar_2016(sdm_metres=0.71, tc=3.5, plateau=1.35)
    assert spectrum.displacement([0.2, 1.75, 5]) == pytest.approx([0.0134139, 0.355, 0.71], DIGITS)


def test_nec_displacement_stops_growing_at_tl():
    # Soil B: Sa T = 0.992 x 0.4125, TL = 2.4.
    spectrum = codes.Nec_2015(zone="V", soil="B", region="sierra")
    slope = 0.4092 * G / math.tau**2
    assert spectrum.displacement(2) == pytest.approx(2 * slope)
    with pytest.warns(UserWarning, match="held constant past tl = 2.4"):
        assert spectrum.displacement(5) == pytest.approx(2.4 * slope)
    assert spectrum.replace(tl=3).displacement(5) == pytest.approx(3 * slope)


def test_nec_caps_tl_on_soft_soil_on_the_word_of_one_source():
    tl = codes.Nec_2015(zone="I", soil="E", region="east").parameters.loc["tl"]
    assert (tl.value, tl.support) == (4, "one source")


@pytest.mark.parametrize("soil", ["I", "II", "III"])
def test_nch2745_branches_meet_at_the_tabulated_corners(soil):
    # A slip in any entry would open a gap wider than the corners' rounding, 0.005 s in 0.29 s.
    spectrum = codes.NCh2745_2003(zone=2, soil=soil)
    corners = spectrum.parameters["value"][["tc", "td"]].to_numpy()
    assert spectrum(corners - 1e-9) == pytest.approx(spectrum(corners + 1e-9), rel=0.01)


@pytest.mark.parametrize("zone", [1, 2, 3, 4])
@pytest.mark.parametrize(("stiff", "soft", "vs30"), [("S1", "S2", 550), ("S2", "S3", 350)])
def test_e030_2026_is_continuous_in_vs30_across_its_classes(zone, stiff, soft, vs30):
    periods = [0.05, 0.3, 1, 3]
    above = codes.E030_2026(zone=zone, soil=stiff, vs30=vs30)
    below = codes.E030_2026(zone=zone, soil=soft, vs30=vs30 - 1e-6)
    assert above(periods) == pytest.approx(below(periods))
