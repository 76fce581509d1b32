import os
import re
import runpy
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import osmodel as om

COMMANDS = """
    algorithm analysis analyze beamIntegration constraints eleForce eleLoad element equalDOF
    equalDOF_Mixed fiber fix frictionModel geomTransf getEleTags getNodeTags getTime integrator load loadConst mass
    model node nodeAccel nodeDisp nodeMass numberer patch pattern region remove rigidDiaphragm rigidLink
    section setNodeDisp setNodeVel setTime system test timeSeries uniaxialMaterial wipe wipeAnalysis
""".split()  # noqa: SIM905
"""Commands that the OpenSees executable has, as it spells them."""


@pytest.fixture
def ops():
    """OpenSeesPy, with an empty domain."""
    module = om.opensees.import_ops()
    module.wipe()
    yield module
    module.wipe()


@pytest.fixture
def run_python(ops):
    """Run an exported Python script, and return its results."""
    return lambda path: runpy.run_path(str(path), run_name="__main__")["results"]


class TclResults:
    """Reads a Tcl script's results into the shape that the Python script gives them."""

    def __init__(self):
        self.tcl = pytest.importorskip("tkinter", reason="needs a Tcl interpreter, which tkinter holds").Tcl()

    def results(self, text):
        return {name: self._result(one) for name, one in self._pairs(text).items()}

    def _pairs(self, text):
        words = self.tcl.splitlist(text)
        return dict(zip(words[::2], words[1::2], strict=True))

    def _figures(self, text, lists=()):
        found = {}
        for key, words in self._pairs(text).items():
            numbers = [None if word == "undefined" else float(word) for word in words.split()]
            found[key] = numbers if key in lists else numbers[0]
        return found

    def _result(self, text):
        found = self._pairs(text)
        if found["type"] == "modal":
            periods = list(map(float, found["periods"].split()))
            return found | {"periods": periods, "mass_ratios": self._figures(found["mass_ratios"], "x y rz")}
        for table in ("levels", "planes", "dampers", "stops", "members"):
            lists = ("shear", "displacement", "ductility") if table == "planes" else ()
            found[table] = {
                n: self._figures(row, lists) for n, row in self._pairs(found.get(table, "")).items()
            }
        found["isolators"] = [self._figures(row, ["at"]) for row in self.tcl.splitlist(found["isolators"])]
        return found | {key: float(found[key]) for key in ("dt", "substeps") if key in found}


class Executable(TclResults):
    """The OpenSees executable itself."""

    DRIVER = """
        set failed [catch {source $env(SCRIPT)} message]
        set answer [open answer.txt w]
        fconfigure $answer -encoding utf-8 -translation lf
        puts $answer [list $failed [expr {$failed ? $message : $results}]]
        close $answer
    """

    def __call__(self, path):
        """Run a script, and return its results."""
        with TemporaryDirectory() as folder:
            Path(folder, "driver.tcl").write_text(self.DRIVER, encoding="ascii")
            subprocess.run(
                ["OpenSees", "driver.tcl"],
                cwd=folder,
                env=os.environ | {"SCRIPT": str(path)},
                stdin=subprocess.DEVNULL,
                check=True,
            )
            failed, text = self.tcl.splitlist(Path(folder, "answer.txt").read_bytes().decode())
        if failed == "1":
            raise RuntimeError(text)
        return self.results(text)


class Replay(TclResults):
    """A Tcl interpreter whose OpenSees commands run in OpenSeesPy.

    Where the executable's syntax differs from OpenSeesPy's, it takes only the executable's.
    """

    def __init__(self, ops):
        super().__init__()
        self.ops, self.printed, self._in_pattern = ops, [], False
        self.inline_rules = True
        self.tcl.createcommand("replay", self._replay)
        self.tcl.createcommand("puts", self.printed.append)
        for name in COMMANDS:
            self.tcl.eval(f"proc {name} args {{lassign [replay {name} {{*}}$args] c a; return -code $c $a}}")

    def __call__(self, path):
        """Run a script, and return its results."""
        self.tcl.call("source", "-encoding", "iso8859-1", str(path))
        if not self.tcl.getboolean(self.tcl.eval("info exists results")):
            return None
        return self.results(self.tcl.eval("set results"))

    def _replay(self, name, *words):
        try:
            answer = self._run(name, list(words))
        except Exception as fault:
            return "error", f"{name}: {fault!r}"
        numbers = answer if isinstance(answer, list) else [] if answer is None else [answer]
        # The executable pads its numbers, and writes twenty decimals.
        return "ok", "".join(f"{n:35.20f} " if isinstance(n, float) else f"{n} " for n in numbers)

    def _run(self, name, words):
        body = words.pop() if (name, *words[:1]) in (("pattern", "Plain"), ("section", "Fiber")) else None
        assert self._in_pattern or name not in ("load", "eleLoad", "patch", "fiber"), "outside its braces"
        if name == "timeSeries" and "-values" in words:
            (values,) = words[words.index("-values") + 1 :]
            words[-1:] = values.split()
        if self.inline_rules and name == "element" and words[0] == "forceBeamColumn":
            assert words[5].isalpha(), "the executable takes no tag of an integration rule"
            self._run("beamIntegration", [words[5], words[1], *words[6:]])
            words[5:] = words[1:2]
        answer = getattr(self.ops, name)(*map(_typed, words))
        if body is not None:
            self._in_pattern = True
            self.tcl.eval(body)
            self._in_pattern = False
        return answer


def _typed(word):
    if re.fullmatch(r"-?\d+", word):
        return int(word)
    return float(word) if re.fullmatch(r"-?(\d[\d.e+-]*|nan)", word) else word


@pytest.fixture
def run_tcl(ops):
    return Replay(ops)


@pytest.fixture
def run_executable():
    if not shutil.which("OpenSees"):
        pytest.skip("needs the OpenSees executable on the PATH")
    return Executable()


@pytest.fixture(params=["python", "tcl", pytest.param("executable", marks=pytest.mark.slow)])
def language(request):
    """A script's ending, and what runs it."""
    return "py" if request.param == "python" else "tcl", request.getfixturevalue(f"run_{request.param}")
