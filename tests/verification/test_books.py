"""The shipped suite."""

import ast
import shutil

import pytest

import osmodel
from osmodel.files import shipped
from osmodel.verification.case import BOOK_FILE, Case

SUITE = shipped("verification")
CASES = [file for file in sorted(SUITE.glob("*/*.toml")) if file.name != BOOK_FILE]


def changed(folder, model, old, new):
    """Return a copy of the suite with one number of a model changed."""
    copy = shutil.copytree(SUITE, folder / "suite")
    text = (copy / model).read_text(encoding="utf-8")
    assert old in text
    (copy / model).write_text(text.replace(old, new), encoding="utf-8")
    return copy


def assert_fails_on_both_engines(case):
    assert case.status == "failed"
    beyond = {each.source for check in case.checks for each in check.comparisons if each.fault}
    assert beyond >= {"opensees", "statespace"}


def test_quick_cases_pass_on_both_engines():
    found = osmodel.verify(["perez-frame-modes", "perez-frame-etabs-spectral", "uncuyo-mass"], strict=True)

    assert [case.faults for case in found.cases.values()] == [[]] * 3
    assert all(case.engines == ["opensees", "statespace"] for case in found.cases.values())


def test_a_case_without_its_record_runs_the_rest_and_does_not_pass():
    case = osmodel.verify("perez-newmark-linear").cases["perez-newmark-linear"]
    assert case.status == "needs-record"
    assert [check.verdict for check in case.checks] == ["passed"] * 2 + ["needs-record"] * 2


@pytest.mark.parametrize(
    ("case", "model", "old", "new"),
    [
        ("perez-frame-modes", "perez/models/frame.toml", "mass = 1.48", "mass = 1.51"),
        ("perez-frame-stiffness", "perez/models/frame.toml", "bays = [5, 5]", "bays = [5, 5.1]"),
        ("perez-newmark-average", "perez/models/oscillator.toml", "ratio = 0.05", "ratio = 0.051"),
        ("uncuyo-stiffness", "uncuyo/models/building.toml", "[62860, 62860]", "[62860, 64000]"),
    ],
)
def test_a_case_fails_when_its_model_changes_by_two_per_cent(tmp_path, case, model, old, new):
    assert_fails_on_both_engines(osmodel.verify(case, suite=changed(tmp_path, model, old, new)).cases[case])


def test_every_case_is_well_formed_and_one_with_a_model_uses_the_engines():
    cases = {file.stem: Case.read(file) for file in CASES}
    by_hand_only = [
        name
        for name, case in cases.items()
        if (case.model or case.models) and not any(check.engines for check in case.checks)
    ]
    assert cases
    assert by_hand_only == []


def test_scripts_use_only_the_public_interface():
    private = []
    for script in SUITE.glob("*/**/*.py"):
        for node in ast.walk(ast.parse(script.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute) and node.attr.startswith("_"):
                private.append(f"{script.name}: {node.attr}")
            if isinstance(node, ast.ImportFrom) and node.module.startswith("osmodel"):
                owner = osmodel
                for part in node.module.split(".")[1:]:
                    owner = getattr(owner, part) if part in getattr(owner, "__all__", ()) else None
                public = getattr(owner, "__all__", ())
                private += [f"{script.name}: {each.name}" for each in node.names if each.name not in public]
    assert private == []


@pytest.mark.slow
def test_the_whole_suite_passes_strictly(cli, reference, tmp_path):
    run = cli("verify", "--strict", "--records", reference / "records", "--report", tmp_path / "manual.html")

    assert run.status == 0, run.out
    assert f"{len(CASES)} of {len(CASES)} cases passed" in run.out
    assert "Every case passes" in (tmp_path / "manual.html").read_text(encoding="utf-8")
