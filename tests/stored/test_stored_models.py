"""Model files and results of format 1 open whole, in this release and in every later one.

The files under `format-1` were written for osmodel 0.1.0. They are never regenerated or edited: if a test fails,
mend the reader. A later format gets a folder of its own beside this one.
"""

import json
import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
import yaml

import osmodel as om

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
STORED = Path(__file__).parent / "format-1"
MODELS = ["design.toml", "fixed.json", "isolated.toml", "lifting.yaml", "seismic.toml", "yielding.toml"]
RESULTS = ["envelope", "equivalent_static", "history", "modal", "pushover", "spectrum", "static"]


def holds(found, written):
    """Whether all that a file says is in what was read from it. A short form may have become a table."""
    if isinstance(written, dict):
        return all(holds(found[key], value) for key, value in written.items())
    if isinstance(written, list):
        return len(found) == len(written) and all(map(holds, found, written))
    if isinstance(found, dict):
        return written is True or written in found.values()
    return found == written or (
        isinstance(written, str) and not isinstance(found, str) and found == float(written)
    )


@pytest.mark.parametrize("name", MODELS)
def test_a_model_keeps_every_key(name):
    path = STORED / "models" / name
    parse = {".toml": tomllib.loads, ".json": json.loads, ".yaml": yaml.safe_load}[path.suffix]
    assert holds(om.load(path).to_dict(), parse(path.read_text(encoding="utf-8")))


def test_a_model_keeps_its_meaning():
    """Along Y, 40.8 tonf stand on two springs of 2,500 tonf/m, evenly about their centre."""
    periods = om.load(STORED / "models" / "seismic.toml").run(om.Modal(), engine="statespace").periods
    assert pytest.approx(math.tau * math.sqrt(48 * (0.8 + 0.25 * 0.2) / 9.81 / 5000)) in list(periods)


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_keeps_every_table_and_its_model_still_gives_it(kind):
    path = STORED / "results" / f"{kind}.json"
    (written,) = json.loads(path.read_text(encoding="utf-8"))["analyses"].values()
    saved = om.read_result(path)
    assert saved.to_dict() == {key: written[key] for key in written.keys() - {"analysis", "tables"}}
    assert saved.tables().keys() == written["tables"].keys()
    for name, table in saved.tables().items():
        columns = [column.astype(object).where(column.notna(), None).tolist() for _, column in table.items()]
        assert columns == written["tables"][name]["data"]
    again = saved.model.run(saved.analysis, engine=saved.engine)
    table, column = ("modes", "period") if kind == "modal" else ("levels", "ux")
    # The cross-check's tolerance on a nonlinear displacement leaves room for a better solver.
    assert np.allclose(getattr(again, table)[column], getattr(saved, table)[column], rtol=0.015, atol=0)


def test_what_run_printed_opens():
    saved = om.read_result(STORED / "results" / "run.json", "push")
    assert (saved.engine, saved.units.force, len(saved.isolators)) == ("statespace", "kN", 4)
    # The loads are 10, 20 and 30 kN.
    assert saved.levels["shear_x"].to_dict() == pytest.approx({"base": 60, "1": 50, "ático": 30})
    assert len(om.read_result(STORED / "results" / "run.json", "modes").modes) == 4
