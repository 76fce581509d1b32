"""A code's spectrum as a table of a file."""

import json
import subprocess
import sys

import pytest

from osmodel import codes
from osmodel.codes.registry import AnyCodeSpectrum
from osmodel.errors import ModelError
from osmodel.schema import json_schema
from osmodel.values import Value

pytestmark = pytest.mark.filterwarnings("error")

TABLES = [
    (codes.Aguiar_2016, {"code": "aguiar", "edition": 2016, "sa1": 0.6, "tc": 4}),
    (codes.Asce7_2016, {"code": "ASCE7", "edition": "7-16", "sms": 1.5, "sm1": 0.9, "tl": 8}),
    (codes.Cirsoc103_1991, {"code": "INPRES-CIRSOC 103", "edition": "1991", "zone": "4", "soil": "ii"}),
    (codes.Cirsoc103_2018, {"code": "cirsoc103", "edition": 2018, "zone": 4, "soil": "d"}),
    (codes.E030_2018, {"code": "e030", "edition": 2018, "zone": 4, "soil": "s2"}),
    (codes.E030_2026, {"code": "E.030", "edition": 2026.0, "zone": 4, "soil": "S2"}),
    (codes.E031_2019, {"code": "E.031", "edition": 2019, "e030_edition": "2026", "zone": 4, "soil": "S1"}),
    (codes.Eurocode8_2004, {"code": "EC8", "edition": 2004, "agr": 0.2, "soil": "B", "spectrum_type": 1}),
    (codes.NCh433_2011, {"code": "NCH 433", "edition": 2011, "zone": 3, "soil": "B"}),
    (codes.NCh2745_2003, {"code": "nch2745", "edition": 2003, "zone": 3, "soil": "II"}),
    (codes.Nec_2015, {"code": "NEC-15", "edition": 15, "zone": "v", "soil": "D", "region": "Sierra"}),
    (codes.Nsr_2010, {"code": "nsr", "edition": 2010, "aa": 0.2, "av": 0.2, "soil": "C", "scale": 2}),
]


class Holder(Value):
    spectra: dict[str, AnyCodeSpectrum]


class Either(Value):
    spectrum: AnyCodeSpectrum | codes.TableSpectrum


@pytest.mark.parametrize(("kind", "table"), TABLES)
def test_a_table_builds_its_class_and_dumps_back_to_it(kind, table):
    spectrum = codes.code_spectrum(table)
    assert type(spectrum) is kind
    holder = Holder(spectra={"site": table})
    assert holder.spectra["site"] == spectrum
    assert Holder(**holder.model_dump()) == holder
    assert Holder(**json.loads(holder.model_dump_json(exclude_defaults=True))) == holder


def test_an_instance_dumps_its_code_and_edition_even_when_unset():
    holder = Holder(spectra={"site": codes.E030_2018(zone=4, soil="S1")})
    assert holder.model_dump(exclude_unset=True) == {
        "spectra": {"site": {"code": "E.030", "edition": 2018, "zone": 4, "soil": "S1"}}
    }


@pytest.mark.parametrize("table", [{"periods": [1], "sa": [0.5]}, TABLES[4][1]])
def test_it_shares_a_union_with_a_tabulated_spectrum(table):
    either = Either(spectrum=table)
    assert Either(**json.loads(either.model_dump_json())) == either


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"zone": 4}, "'code' is missing. Choose from 'Aguiar', .*'NSR'"),
        ({"code": "UBC", "edition": 1997}, "code 'UBC' is not known. Choose from"),
        ({"code": "E.030"}, "'edition' is missing. Known editions of E.030: 2018, 2026"),
        ({"code": "NCh2745", "edition": 2013}, "edition 2013 is not known. Known editions of NCh2745: 2003"),
        ({"code": "ASCE 7-16", "edition": "7-22"}, "edition '7-22' is not known"),
        ({"code": "E.030", "edition": 2018, "zone": 4}, "soil: is missing"),
        ({"code": "E.030", "edition": 2018, "zone": 4, "soils": "S1"}, "Did you mean 'soil'"),
        ("E.030", "must be a table"),
    ],
)
def test_a_bad_table_is_explained_at_its_place(table, message):
    with pytest.raises(ModelError, match=message):
        codes.code_spectrum(table)
    with pytest.raises(ModelError, match=rf"spectra\.site.*{message}"):
        Holder(spectra={"site": table})


def test_the_json_schema_describes_every_code():
    known = json_schema()["$defs"]
    tables = [known[kind.__name__] for kind, _ in TABLES]
    assert all({"code", "edition"} <= set(table["required"]) for table in tables)
    assert all(key["description"] for table in tables for key in table["properties"].values())


def test_one_table_imports_only_its_own_code():
    script = (
        "import sys; from osmodel.codes import code_spectrum; "
        "code_spectrum(dict(code='NSR', edition=2010, aa=0.2, av=0.2, soil='C'))(1); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "osmodel.codes.nsr_2010" in loaded
    assert not loaded & {"osmodel.codes.nec_2015", "pandas", "scipy", "matplotlib"}
