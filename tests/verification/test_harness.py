"""The verdicts of the harness, on a suite of one spring: k = 400 and m = 4, so that T = 2π/10."""

import hashlib
import json
import math
import re

import pytest
import tomli_w

import osmodel
from osmodel.report.page import Page

PERIOD = math.tau / 10
SAMPLES = "0\n1\n-3\n2"
MODEL = {
    "format": 1,
    "planar": True,
    "units": {"force": "kN", "length": "m"},
    "levels": [{"name": "roof", "elevation": 3, "mass": 4}],
    "planes": [{"name": "A", "type": "springs", "stiffness": [400]}],
    "analyses": [
        {"name": "modal", "type": "modal"},
        {"name": "quake", "type": "history", "x": {"file": "pulse.txt", "units": "m/s2", "dt": 0.01}},
    ],
}
SCRIPT = """
import math

CALLS = []

def period(mass, stiffness=400):
    CALLS.append(mass)
    print("working")
    return math.tau * math.sqrt(mass / stiffness)

def by_engine(first, second, engine):
    return first if engine == "opensees" else second

def broken():
    return 1 / 0
"""
PEAK = {"expected": 3, "methods": {"hand": 'max(abs(model.analysis("quake").x.read().acceleration))'}}


def within(relative):
    return {"relative": relative, "reason": "For the test."}


@pytest.fixture
def suite(tmp_path):
    """Return a function that adds a case with these checks, and returns the suite's folder."""
    root = tmp_path / "suite"
    (root / "book" / "models").mkdir(parents=True)
    listed = {"sha256": hashlib.sha256(SAMPLES.encode()).hexdigest(), "what": "A pulse", "origin": "Here"}
    files = {
        "records.toml": {"format": 1, "records": {"pulse.txt": listed}},
        "book/book.toml": {"format": 1, "title": "B", "citation": "C", "tolerances": {"wide": within(0.1)}},
        "book/models/spring.toml": MODEL,
    }
    for name, tables in files.items():
        (root / name).write_text(tomli_w.dumps(tables), encoding="utf-8")
    (root / "book" / "hand.py").write_text(SCRIPT)

    def add(*checks, name="spring", **keys):
        usual = {"quantity": "Period", "status": "recomputed-only", "expected": PERIOD}
        usual["methods"] = {"hand": "period"}
        case = {"format": 1, "title": "A spring", "section": "1", "units": "kN, m", "inputs": {"mass": 4}}
        case |= {"model": "models/spring.toml", "scripts": ["hand.py"], **keys}
        case["checks"] = [{k: v for k, v in (usual | each).items() if v is not None} for each in checks]
        (root / "book" / f"{name}.toml").write_text(tomli_w.dumps(case), encoding="utf-8")
        return root

    return add


@pytest.fixture
def outcome(suite):
    return lambda *checks, **keys: osmodel.verify(suite=suite(*checks, **keys)).cases["spring"]


def test_a_figure_is_compared_with_the_book_and_between_every_pair(outcome):
    case = outcome({"status": "confirmed", "printed": 0.63, "engines": "modal.periods[0]"})

    assert (case.status, case.engines) == ("passed", ["opensees", "statespace"])
    sources = ("opensees", "statespace", "hand")
    with_book = {(source, target) for source in sources for target in ("expected", "printed")}
    between = {("opensees", "statespace"), ("opensees", "hand"), ("statespace", "hand")}
    assert {(each.source, each.target) for each in case.checks[0].comparisons} == with_book | between
    to_print = next(each for each in case.checks[0].comparisons if each.target == "printed")
    assert to_print.error == pytest.approx(1 - PERIOD / 0.63)


@pytest.mark.parametrize(
    "check",
    [
        {"status": "erratum", "printed": 0.7, "note": "A slip."},
        {"status": "confirmed", "printed": 0.62, "rounding": within(0.02)},
        {"expected": 0.6, "tolerance": "wide"},
        {"expected": 0.6, "own": {"hand": {"tolerance": "wide"}}},
        {"status": "confirmed", "printed": [math.nan, 1.3], "expected": [PERIOD, 2 * PERIOD]}
        | {"methods": {"hand": "[1, 2] * period"}},
        {"expected": [PERIOD, 2 * PERIOD, -1], "methods": {"hand": "[*[period, period(16)], -1]"}},
        {"expected": 2 * PERIOD, "methods": {"hand": "period(stiffness=100)"}},
        {"expected": 1, "methods": {}, "engines": "by_engine(1.05, 0.99)", "tolerance": "wide"},
    ],
)
def test_checks_that_pass(outcome, check):
    assert outcome(check).faults == []


@pytest.mark.parametrize(
    ("check", "words"),
    [
        ({"expected": PERIOD * 1.00001}, "hand gives 0.6283185307, and expected is"),
        ({"status": "confirmed", "printed": 0.63, "expected": 0.6284}, "and expected is 0.6284"),
        ({"status": "confirmed", "printed": 0.62}, "and printed is 0.62"),
        ({"status": "confirmed", "printed": 0.62, "tolerance": "wide"}, "make it an erratum"),
        ({"status": "erratum", "printed": 0.63, "note": "A slip."}, "it is no erratum"),
        ({"expected": [1000, 0.001], "methods": {"hand": "[1000, 0.00101]"}}, "in entry 2"),
        ({"expected": [PERIOD, PERIOD]}, "have the shape ()"),
        ({"expected": [[1, 2, 3], [4, 5, 6]], "methods": {"hand": "[[1, 2], [3, 4], [5, 6]]"}}, "shape"),
        ({"methods": {"hand": "np.nan"}}, "not a finite number"),
        ({"methods": {"hand": "None"}}, "not a number"),
        ({"methods": {"hand": "broken"}}, "ZeroDivisionError: division by zero (hand.py, line 15)"),
        ({"methods": {"hand": "perod"}}, "Did you mean 'period'?"),
        ({"methods": {"hand": "period["}}, "cannot be read"),
        ({"methods": {"hand": "model._check"}}, "public names only"),
        ({"methods": {"hand": "modal.periods"}}, "A hand method runs no engine"),
        ({"engines": "period"}, "uses no engine"),
        ({"tolerance": "wid"}, "Did you mean 'wide'?"),
        ({"methods": {}}, "nothing computes it"),
        ({"expected": None}, "needs 'expected'"),
        ({"expected": math.nan}, "must not hold nan"),
        ({"status": "confirmed"}, "needs 'printed'"),
        ({"status": "erratum", "printed": 1}, "needs 'note'"),
        ({"printed": 0.63}, "has no 'printed'"),
        ({"tolerance": {"relative": 0.1}}, "reason: is missing"),
        ({"own": {"hand": {"expected": 1}}}, "needs a 'note'"),
        ({"own": {"hand": {"expected": [PERIOD, 1], "note": "Two."}}}, "differs in shape"),
        ({"expected": 1, "tolerance": {"absolute": [1, 0], "reason": "Two."}}, "one for each entry"),
        ({"own": {"hnad": {"tolerance": "wide"}}}, "Did you mean 'hand'?"),
        ({"own": {"hand": {"unsupported": "No."}}}, "nothing computes it"),
        ({"status": "unrecoverable", "note": "Lost.", "methods": {}}, "could never fail"),
        (
            {"expected": 1, "methods": {}, "engines": "by_engine(1.08, 0.92)", "tolerance": "wide"},
            "opensees gives 1.08, and statespace is 0.92",
        ),
        (
            {"expected": 1, "methods": {}, "engines": "by_engine(1.01, 1)", "tolerance": "wide"}
            | {"agreement": "round-off"},
            "opensees gives 1.01, and statespace is 1",
        ),
    ],
)
def test_checks_that_fail_say_why(outcome, check, words):
    case = outcome(check)
    assert case.status == "failed"
    assert words in " ".join(case.faults)


@pytest.mark.parametrize(("found", "status"), [(1.2, "passed"), (1.0, "failed")])
def test_an_engine_with_another_law_has_its_own_figure_and_its_distance_is_reported(outcome, found, status):
    own = {"opensees": {"expected": 1.2, "note": "Another law."}}
    case = outcome({"expected": 1, "methods": {}, "engines": f"by_engine({found}, 1)", "own": own})

    assert case.status == status
    (apart,) = (each for each in case.checks[0].comparisons if each.target == "statespace")
    assert (apart.error, apart.limit, apart.reason) == (pytest.approx(found - 1), None, "Another law.")


def test_a_function_runs_once_for_the_same_arguments(outcome):
    path = "[period, period, period(16), period(16), np.size(CALLS)]"
    assert (
        outcome({"expected": [PERIOD] * 2 + [2 * PERIOD] * 2 + [2], "methods": {"hand": path}}).faults == []
    )


def test_a_lost_input_is_not_checked_and_does_not_block(suite):
    lost = {"status": "unrecoverable", "expected": None, "methods": {}, "note": "Lost."}
    found = osmodel.verify(suite=suite({}, lost), strict=True)

    assert found.passed
    assert [check.verdict for check in found.cases["spring"].checks] == ["passed", "not-checked"]
    assert "is lost: 1" in found.verdict


@pytest.mark.parametrize(
    ("saved", "status"),
    [
        (SAMPLES, "passed"),
        (SAMPLES.replace("\n", "\r\n") + "\r\n", "passed"),
        ("0\n1\n-3\n1", "needs-record"),
    ],
)
def test_a_record_is_found_at_any_depth_by_name_and_checksum(suite, tmp_path, saved, status):
    for folder, text in (("a", "a namesake"), ("b/c", saved)):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "pulse.txt").write_bytes(text.encode())
    case = osmodel.verify(suite=suite(PEAK), records=tmp_path).cases["spring"]

    assert case.status == status
    assert ("another checksum" in case.missing.get("pulse.txt", "")) == (status == "needs-record")


def test_a_missing_record_hides_no_failure(outcome):
    case = outcome({"expected": 1, "methods": {}, "engines": "quake.levels.ux"}, {"expected": 1})
    assert (case.status, case.checks[0].verdict) == ("failed", "needs-record")


@pytest.mark.parametrize(
    ("check", "options", "status", "exit_status"),
    [
        ({}, ["--strict"], "passed", 0),
        ({"expected": 1}, [], "failed", 1),
        (PEAK, [], "needs-record", 0),
        (PEAK, ["--strict"], "needs-record", 1),
    ],
)
def test_the_command_prints_json_alone_and_exits_with_the_verdict(
    cli, suite, check, options, status, exit_status
):
    run = cli("verify", "--suite", suite(check), "--json", *options)

    (case,) = json.loads(run.out)["cases"]
    assert (run.status, case["id"], case["status"]) == (exit_status, "spring", status)
    assert case["checks"][0]["computed"] == ({} if check is PEAK else {"hand": pytest.approx(PERIOD)})
    assert f"{int(check is PEAK)} lack a record" in run.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--case", "sprung"], "Did you mean 'spring'?"),
        (["--records", "nowhere"], "is not a folder"),
        (["--suite", "nowhere"], "holds no cases"),
        (["--workers", "0"], "at least 1"),
        (["--lang", "fr"], "Choose from 'en', 'es'"),
    ],
)
def test_bad_input_exits_with_two(cli, suite, options, words):
    run = cli("verify", "--suite", suite({}), *options)
    assert run.status == 2
    assert words in run.err


def test_the_manual_never_takes_the_place_of_another_kind_of_file(cli, suite):
    model = suite({}) / "book" / "models" / "spring.toml"
    run = cli("verify", "--suite", suite({}), "--report", model)
    with pytest.raises(osmodel.InputError, match=r"End it in \.html"):
        osmodel.verify(suite=suite({})).report(model)

    assert run.status == 2
    assert osmodel.load(model).planar


def test_an_outcome_is_true_only_if_it_passed(suite):
    assert osmodel.verify(suite=suite({}))
    assert not osmodel.verify(suite=suite({"expected": 1}))


def test_the_attributes_are_the_keys_of_the_json(outcome):
    case = outcome({"status": "confirmed", "printed": 0.63})
    for part in (case, case.checks[0]):
        assert {name for name in dir(part) if not name.startswith("_")} == {*part.to_dict(), "to_dict"}


def test_workers_give_the_same_outcome_and_a_broken_file_fails_alone(suite):
    suite({}, name="a")
    root = suite({"expected": 1}, name="b")
    (root / "book" / "c.toml").write_text("title = ")
    found = osmodel.verify("book", suite=root, workers=2)

    assert list(found.to_pandas().status.items()) == [("a", "passed"), ("b", "failed"), ("c", "failed")]
    assert "c.toml" in found.report(root / "manual.html").read_text(encoding="utf-8")


def test_the_manual_shows_figures_errata_and_records_and_keeps_text_as_text(suite, tmp_path):
    slip = {
        "status": "erratum",
        "printed": 0.777,
        "note": "<b>A slip</b>",
        "engines": "by_engine(period, period)",
    }
    long = {"expected": list(range(1, 21)), "methods": {"hand": "np.arange(1, 21)"}}
    lost = {"status": "needs-record", "printed": [4.25, 5], "expected": None, "methods": {}, "note": "Lost."}
    root = suite(slip, long, lost, PEAK, errata=[{"where": "Equation 9", "note": "A sign."}])
    html = osmodel.verify(suite=root).report(tmp_path / "manual.html").read_text(encoding="utf-8")

    cases, errata, records = re.split('<h2 id="(?:errata|records)">', html)
    assert cases.count("0.6283185<") == 4
    assert all(text in cases for text in ("lack their record", "6 of 20 entries", "4.25", "not checked"))
    assert all(text in errata for text in ("0.777", "0.6283185", "&lt;b&gt;A slip", "Equation 9"))
    assert all(text in records for text in ("pulse.txt", "Here", "missing"))
    assert "<b>A slip" not in html


def test_the_spanish_manual_is_whole(suite, tmp_path, monkeypatch):
    page = Page("manual", lang="es")
    monkeypatch.setattr("osmodel.report.manual.Page", lambda name, lang: page)
    own = {"opensees": {"expected": 1.2, "note": "Another law."}, "statespace": {"note": "As it is."}}
    apart = {"expected": 1, "methods": {"hand": "1"}, "engines": "by_engine(1.2, 1)", "own": own}
    alone = {"engines": "modal.periods[0]", "own": {"opensees": {"unsupported": "No."}}}
    book = {"status": "confirmed", "printed": 0.63, "engines": "modal.periods[0]"}
    slip = {"status": "erratum", "printed": 0.7, "note": "A slip."}
    long = {"expected": list(range(20)), "methods": {"hand": "np.arange(20)"}}
    lost = {"status": "unrecoverable", "expected": None, "methods": {}, "note": "Lost."}
    found = osmodel.verify(suite=suite(apart, alone, book, slip, long, lost, PEAK, {"expected": 1}))
    html = found.report(tmp_path / "manual.html", lang="es").read_text(encoding="utf-8")

    assert not page.translate.missing
    assert "Cumplen 0 de 1 casos" in html
    assert "Este caso necesita pulse.txt. No se encontró." in html
