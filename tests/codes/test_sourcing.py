"""Refusals, warnings, the user's own values, and the table of parameters."""

import pytest

from osmodel import codes
from osmodel.errors import InputError, ModelError, OsmodelWarning

pytestmark = pytest.mark.filterwarnings("error::osmodel.errors.OsmodelWarning")

PERU = {"s": 1.4, "tp": 1.2, "tl": 1.6}


@pytest.mark.parametrize(
    ("kind", "site", "study", "at_one_second"),
    [
        (codes.Cirsoc103_2018, {"zone": 4, "soil": "F"}, {"ca": 0.4, "cv": 0.9}, 0.9),
        (
            codes.Nec_2015,
            {"zone": "V", "soil": "F", "region": "coast"},
            {"fa": 1, "fd": 1.6, "fs": 1.9, "r": 1.5},
            0.72,
        ),
        (codes.Nsr_2010, {"aa": 0.2, "av": 0.2, "soil": "F"}, {"fa": 2, "fv": 3}, 0.72),
        (codes.E030_2018, {"zone": 2, "soil": "S4"}, PERU, 0.875),
        (codes.E030_2026, {"zone": 2, "soil": "S5"}, PERU, 0.875),
        (codes.E030_2026, {"zone": 4, "soil": "S4"}, {"s": 1.2}, 1.35),
        (codes.E031_2019, {"e030_edition": 2018, "zone": 2, "soil": "S4"}, PERU, 1.3125),
        (codes.E031_2019, {"e030_edition": 2026, "zone": 2, "soil": "S3", "site_period": 0.7}, PERU, 1.3125),
        (codes.NCh433_2011, {"zone": 3, "soil": "F"}, {"s": 1, "t0": 1, "p": 1}, 1.1),
        (codes.Asce7_2016, {"ss": 1, "s1": 0.3, "soil": "F", "tl": 8}, {"fa": 1.2, "fv": 3}, 0.6),
        (codes.Asce7_2016, {"ss": 1, "s1": 0.2, "soil": "D", "tl": 8}, {"fv": 3}, 0.4),
        (codes.Asce7_2016, {"ss": 1, "s1": 0.2, "soil": "default", "tl": 8}, {"fv": 3}, 0.4),
        (codes.Asce7_2016, {"ss": 0.8, "s1": 0.1, "soil": "E", "tl": 8}, {"fa": 1.3}, 0.28),
        (codes.Asce7_2016, {"ss": 0.5, "s1": 0.15, "soil": "E", "tl": 8}, {"fv": 4}, 0.4),
        (
            codes.Eurocode8_2004,
            {"agr": 0.2, "soil": "S1", "spectrum_type": 1},
            {"s": 1.5, "tb": 0.2, "tc": 1.2, "td": 2},
            0.75,
        ),
    ],
)
def test_a_site_that_needs_a_study_is_refused_until_its_values_are_given(kind, site, study, at_one_second):
    with pytest.raises(ModelError, match="needs a site study") as refusal:
        kind(**site)
    assert all(repr(key) in str(refusal.value) for key in study)
    spectrum = kind(**site, **study)
    assert spectrum(1) == pytest.approx(at_one_second)
    assert {spectrum.parameters["support"][key] for key in study} == {"given"}


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        (codes.NCh2745_2003, {"zone": 3, "soil": "IV"}, "needs a site study"),
        (codes.Cirsoc103_2018, {"zone": 0, "soil": "B"}, "no spectrum for zone 0"),
        (codes.Cirsoc103_2018, {"zone": 2, "soil": "B", "nv": 1.5}, "would do nothing"),
        (
            codes.Cirsoc103_2018,
            {"zone": 4, "soil": "B", "nv": 1.0},
            "nv: must be greater than or equal to 1.2",
        ),
        (codes.Cirsoc103_1991, {"zone": 4, "b": 1}, "give 'zone' and 'soil', or all"),
        (codes.Cirsoc103_1991, {"zone": 4, "soil": "II", "t2": 0.2}, "t2 = 0.2 s is shorter than t1"),
        (codes.Cirsoc103_1991, {"zone": 5, "soil": "II"}, "zone: 5 is not known"),
        (codes.E030_2026, {"zone": 4, "soil": "S2", "vs30": 300}, "is soil S3, not S2"),
        (codes.E031_2019, {"zone": 4, "soil": "S2"}, "e030_edition: is missing"),
        (codes.E031_2019, {"e030_edition": 2018, "zone": 4, "soil": "S2", "vs30": 400}, "does not use"),
        (codes.Asce7_2016, {"ss": 0.4, "s1": 1, "soil": "C", "tl": 8}, "swapped"),
        (codes.Asce7_2016, {"sms": 1, "sm1": 0.5, "soil": "C", "tl": 8}, "or else only 'sms' and 'sm1'"),
        (codes.Eurocode8_2004, {"agr": 2.5, "soil": "B", "spectrum_type": 1}, "agr: must be in g"),
        (codes.Aguiar_2016, {"sdm_metres": 71, "tc": 3.5}, "in metres"),
        (codes.Aguiar_2016, {"sdm_metres": 0.7, "sa1": 0.6, "tc": 3.5}, "give one of"),
        (codes.TableSpectrum, {"periods": [0, 1], "sa": [1]}, "one ordinate for each period"),
        (codes.TableSpectrum, {"periods": [1, 1], "sa": [1, 2]}, "must rise"),
        (codes.TableSpectrum, {"periods": [0, 1], "sa": [1, -1]}, r"sa\[2\]"),
        (codes.TableSpectrum, {"periods": [0, 1], "sa": [0, 0]}, "zero at every period"),
        (codes.TableSpectrum, {"periods": [], "sa": []}, "at least 1"),
    ],
)
def test_keys_that_define_no_spectrum_are_explained(kind, keys, message):
    with pytest.raises(ModelError, match=message):
        kind(**keys)


def test_unverified_values_warn_when_used_until_the_user_gives_them():
    spectrum = codes.Cirsoc103_1991(zone=3, soil="III", b=0.8)
    with pytest.warns(OsmodelWarning, match=r"a_s = 0.25 \(unverified\), t1 = 0.4 .* t2 = 1 "):
        assert spectrum([0.2, 8]) == pytest.approx([0.525, 0.2])
    with pytest.warns(OsmodelWarning, match="t1 = 0.4"):
        spectrum.reduction(0.2, ductility=4)
    assert spectrum.replace(a_s=0.2, t1=0.4, t2=1)(0.2) == pytest.approx(0.5)
    assert codes.Cirsoc103_1991(a_s=0.2, b=0.8, t1=0.4, t2=1)(0.2) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("spectrum", "period", "expected", "message"),
    [
        (codes.Eurocode8_2004(agr=0.2, soil="A", spectrum_type=1), 5, 0.016, "ends at 4 s"),
        (codes.Asce7_2016(ss=1.5, s1=0.6, soil="C", tl=8), 1, 0.56, "if the structure is isolated"),
        (codes.Aguiar_2016(sa1=0.6, tc=4), 0.1, 6, "Give 'plateau'"),
        (codes.TableSpectrum(periods=[1], sa=[9.81]), 1, 9.81, "in g, not m/s²"),
    ],
)
def test_use_at_the_edge_of_a_spectrum_warns(spectrum, period, expected, message):
    with pytest.warns(OsmodelWarning, match=message):
        assert spectrum(period) == pytest.approx(expected)


def test_aguiar_without_a_plateau_has_no_ground_acceleration():
    with pytest.raises(InputError, match="no acceleration at zero period"):
        codes.Aguiar_2016(sa1=0.6, tc=4)([0, 1])


def test_the_parameter_table_gives_value_clause_and_support():
    table = codes.E030_2026(zone=4, soil="S2", tl=2.2, scale=1.1).parameters
    assert list(table.index) == ["z", "s", "tp", "tl", "u", "scale"]
    assert table.loc["tp"].to_dict() == {
        "value": 0.6,
        "unit": "s",
        "clause": "E.030 art. 17, Table 5",
        "support": "code text",
    }
    assert list(table.loc["tl", ["value", "support"]]) == [2.2, "given"]
