import numpy as np
import pytest

from osmodel import codes
from osmodel.errors import InputError, OsmodelWarning, UnsupportedError

pytestmark = pytest.mark.filterwarnings("error::osmodel.errors.OsmodelWarning")

DIGITS = 2e-5  # The hand values have five or six significant digits.
FLAT = codes.TableSpectrum(periods=[1], sa=[1])


@pytest.mark.parametrize(
    ("rule", "points"),
    [
        ("asce7-16", {0: 1 / 0.8, 0.05: 1, 0.15: 1 / 1.35, 0.3: 1 / 1.7, 0.45: 1 / 1.95, 0.7: 0.5}),
        ("E031", {0.02: 1 / 0.8, 0.05: 1, 0.15: 1 / 1.35, 0.35: 1 / 1.8, 0.5: 1 / 1.9}),
        ("eurocode8", {0: 1.414214, 0.05: 1, 0.2: 0.632456, 0.3: 0.55}),
        ("nch2745", {0.01: 1 / 0.65, 0.05: 1, 0.125: 1 / 1.52, 0.225: 1 / 2.055, 0.4: 1 / 2.7}),
        ("fema450", {0.01: 1.25, 0.05: 1, 0.1: 0.83, 0.25: 0.625, 0.45: 0.51}),
        # 0.1^0.865 = 0.136458.
        ("aguiar", {0: 2, 0.1: 0.732550}),
        ("cirsoc103-2018", {0: 1.870829, 0.02: 1.322876, 0.05: 1}),
    ],
)
def test_named_rules_match_hand_values(rule, points):
    expected = pytest.approx(list(points.values()), rel=DIGITS)
    assert codes.damping_factor(list(points), damping_rule=rule) == expected
    assert FLAT.damped(1, list(points), damping_rule=rule) == expected


@pytest.mark.parametrize(
    ("spectrum", "damping", "points"),
    [
        # η = 0.632456 leaves the ground acceleration 0.2 alone.
        (
            codes.Eurocode8_2004(agr=0.2, soil="A", spectrum_type=1),
            0.2,
            {0: 0.2, 0.075: 0.258114, 0.3: 0.316228, 0.8: 0.158114, 4: 0.0158114},
        ),
        # fa = 1.322876 leaves Ca = 0.4 alone.
        (
            codes.Cirsoc103_2018(zone=4, soil="D"),
            0.02,
            {0: 0.4, 0.0708: 0.861438, 0.5: 1.322876, 2: 0.468298, 20: 0.0304394},
        ),
        (codes.Asce7_2016(sms=1.5, sm1=0.9, tl=8, earthquake="MCE"), 0.5, {2: 0.225}),
        (codes.E031_2019(e030_edition=2018, zone=4, soil="S1"), 0.5, {2: 0.3375 / 1.9}),
        (codes.NCh2745_2003(zone=3, soil="II"), 0.2, {3: 0.167737 / 1.94}),
        (codes.Aguiar_2016(sa1=0.6, tc=4), 0.3, {2: 0.177}),
    ],
)
def test_each_codes_own_reduction(spectrum, damping, points):
    periods, expected = list(points), np.array(list(points.values()))
    assert spectrum.damped(periods, damping, damping_rule="code") == pytest.approx(expected, rel=DIGITS)
    assert spectrum.replace(scale=2).damped(periods, damping) == pytest.approx(2 * expected, rel=DIGITS)
    assert spectrum.damped(periods, 0.05) == pytest.approx(spectrum(periods))


def test_each_period_may_have_its_own_damping():
    spectrum = codes.Aguiar_2016(sa1=0.6, tc=4, plateau=1.5)
    assert spectrum.damped([2, 0.1], [0.3, 0.05]) == pytest.approx([0.177, 1.5])


def test_one_overdamped_mode_among_others_takes_the_end_of_the_table():
    assert FLAT.damped([1, 2], [0.05, 1.4], damping_rule="asce7-16") == pytest.approx([1, 0.5])


def test_cirsoc_2018_does_not_reduce_above_five_per_cent():
    with pytest.warns(OsmodelWarning, match="only for damping below 5 %"):
        assert codes.Cirsoc103_2018(zone=4, soil="D").damped(2, 0.2) == pytest.approx(0.354)


def test_nch2745_warns_of_reducing_short_periods():
    with pytest.warns(OsmodelWarning, match="only the isolation modes"):
        assert codes.NCh2745_2003(zone=2, soil="II").damped(0, 0.2) == pytest.approx(0.41 / 1.94)


@pytest.mark.parametrize(
    "spectrum",
    [
        FLAT,
        codes.Cirsoc103_1991(zone=4, soil="II"),
        codes.E030_2018(zone=4, soil="S1"),
        codes.E030_2026(zone=4, soil="S1"),
        codes.NCh433_2011(zone=3, soil="B"),
        codes.Nec_2015(zone="V", soil="B", region="sierra"),
        codes.Nsr_2010(aa=0.2, av=0.2, soil="B"),
    ],
)
def test_a_spectrum_without_a_reduction_needs_a_named_rule(spectrum):
    with pytest.raises(UnsupportedError, match=r"no damping reduction of its own.*'asce7-16'.*'eurocode8'"):
        spectrum.damped(2, 0.2, damping_rule="code")
    assert spectrum.damped(2, 0.2, damping_rule="asce7-16") == pytest.approx(spectrum(2) / 1.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: FLAT.damped(1, 20, damping_rule="e031"), "For 20 % write 0.2"),
        (lambda: FLAT.damped(1, -0.1, damping_rule="e031"), "not negative"),
        (lambda: FLAT.damped([1, 2, 3], [0.1, 0.2], damping_rule="e031"), "2 damping ratios for 3 periods"),
        (lambda: FLAT.damped(1, 0.1, damping_rule="eurocode"), "Did you mean 'eurocode8'"),
        (lambda: codes.damping_factor(0.1, damping_rule="code"), "needs a code's spectrum"),
        (lambda: FLAT([1, float("nan")]), "A period must be finite"),
        (lambda: FLAT("soon"), "must be a number"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()
