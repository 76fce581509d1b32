"""The public surface is pinned in the text files beside this one.

A release may add to it, and may never take from it. To record an addition, run these tests with
OSMODEL_PIN=1: that writes the files again, but only if they break no promise.
"""

import json
import os
import shutil
from pathlib import Path

import pytest
from surface import promises

import osmodel as om

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
HERE = Path(__file__).parent
MODELS = HERE.parent / "stored" / "format-1" / "models"
QUICK = ("--engine", "statespace")


def check(part, facts):
    found = {}
    for name, words in facts:
        found[name] = list(dict.fromkeys([*found.get(name, ()), *words]))
    path = HERE / f"{part}.txt"
    lines = (f"{line} ".partition(": ") for line in path.read_text(encoding="utf-8").splitlines())
    promised = {name: words.split() for name, _, words in lines}
    assert promises.broken(promised, found) == []
    found = {name: words for name, words in found.items() if words or name.startswith("call")}
    text = "".join(f"{name}: {' '.join(words)}".rstrip() + "\n" for name, words in sorted(found.items()))
    if os.environ.get("OSMODEL_PIN"):
        path.write_text(text, encoding="utf-8")
    assert text == path.read_text(encoding="utf-8"), "Something new is public. Hide it, or pin it."


def test_python_names_and_signatures():
    check("python", promises.python())


def test_commands_and_flags():
    check("commands", promises.commands())


def test_the_words_that_files_may_hold():
    check("choices", promises.choices())


def test_the_columns_and_the_json_keys_of_results(tmp_path):
    facts = []
    for path in sorted(MODELS.iterdir()):
        model = om.load(path)
        for analysis in model.analyses:
            result = model.run(analysis, engine="opensees" if analysis.type == "pushover" else "statespace")
            (file,) = result.save(tmp_path / "result.json")
            saved = om.read_result(file)
            facts.append((f"tables {analysis.type}", list(saved.tables())))
            for name, table in saved.tables().items():
                columns = table.columns.get_level_values(0) if name not in ("shapes", "M", "C", "K") else ()
                words = [*table.index.names, *(one for one in columns if not one.startswith("dissipated by"))]
                facts.append((f"columns {analysis.type}.{name}", words))
            by_name = ("levels", "planes", "dampers", "stops", "residuals", "member_ranges", "cases")
            facts += promises.json_keys(analysis.type, saved.to_dict(), by_name)
    check("results", facts)


def test_the_json_keys_of_commands(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(MODELS.parent / "study", "study", ignore=shutil.ignore_patterns("results"))
    isolated, record = MODELS / "isolated.toml", "osmodel:elcentro-180"
    runs = {
        "check": (isolated, "--analysis", "modes"),
        "describe": (MODELS / "seismic.toml", "--matrices"),
        "design": (MODELS / "design.toml",),
        "doctor": (),
        "export": (isolated, "--analysis", "modes", "-o", "script.py"),
        "new": ("frame",),
        "record": (record,),
        "run": (isolated, "--analysis", "modes", *QUICK),
        "spectrum": (record, "--periods", "1"),
        "study": ("study/study.toml", "--out", "again", "--workers", 1),
        "verify": ("--case", "perez-springs"),
    }
    # demo prints what check does, and schema a JSON Schema.
    assert {*runs, "demo", "schema"} == set(dict(promises.commands())["commands"])
    by_name = ("analyses", "bearings", "computed", "schedule", "statuses", "versions")
    facts = []
    for name, words in runs.items():
        facts += promises.json_keys(name, json.loads(cli(name, *words, "--json").out), by_name)
    facts += promises.json_keys("describe", json.loads(cli("describe", isolated, "--json").out))
    facts += promises.json_keys("bad input", json.loads(cli("run", "none.toml", "--json").out))
    check("json", facts)


@pytest.mark.parametrize(
    ("now", "faults"),
    [
        (["1:path", "dt=None", "more=1"], []),
        (["1:path='a'", "dt=None"], []),
        (["1:file", "dt=None"], ["call f has lost 1:path", "call f now requires 1:file"]),
        (["1:path", "dt=0.01"], ["call f has lost dt=None"]),
        (["1:path", "dt=None", "units"], ["call f now requires units"]),
        (None, ["call f is gone"]),
    ],
)
def test_a_break_is_told_from_an_addition(now, faults):
    assert promises.broken({"call f": ["1:path", "dt=None"]}, {"call f": now}) == faults
