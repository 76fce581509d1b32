"""The disk cache of compiled loops: used when it is right, and never when it is stale."""

import importlib
import sys

import pytest
from numba.core import caching

from osmodel import compiled

CALLER = """
from osmodel.compiled import compiled
from loops import callee

@compiled(fastmath=False)
def outer(x):
    return callee.inner(x) / x
"""
CALLEE = """
from osmodel.compiled import compiled

FACTOR = {factor}

@compiled
def inner(x):
    return FACTOR * x {sign} 1.0
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Write a package of two files and import it afresh, as a new process would."""
    package = tmp_path / "loops"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "caller.py").write_text(CALLER)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(caching.config, "CACHE_DIR", "")

    def forget():
        compiled._announce.cache_clear()
        for name in ("loops", "loops.caller", "loops.callee"):
            sys.modules.pop(name, None)

    def run(factor=2.0, sign="+"):
        (package / "callee.py").write_text(CALLEE.format(factor=factor, sign=sign))
        forget()
        importlib.invalidate_caches()
        return importlib.import_module("loops.caller").outer

    yield run
    forget()


def test_compiles_once_and_says_so_once(start, capsys):
    assert start()(1.0) == 3.0
    assert capsys.readouterr().err.count("on its first use") == 1
    again = start()
    assert again(0.0) == float("inf")
    assert sum(again.stats.cache_hits.values()) == 1
    assert capsys.readouterr() == ("", "")


def test_an_edit_in_another_file_is_never_stale(start, tmp_path):
    assert start()(1.0) == 3.0
    assert start(sign="-")(1.0) == 1.0
    assert start(sign="-", factor=5.0)(1.0) == 4.0
    assert len(list(tmp_path.rglob("caller.*.nbc"))) == 1


def test_a_damaged_entry_is_replaced(start, tmp_path):
    start()(1.0)
    for file in tmp_path.rglob("*.nb[ic]"):
        file.write_bytes(file.read_bytes()[:40])
    assert start()(1.0) == 3.0
    again = start()
    again(1.0)
    assert sum(again.stats.cache_hits.values()) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache folder as Linux does")
def test_falls_back_to_the_users_folder_and_then_to_none(start, tmp_path, monkeypatch, capsys):
    blocked = tmp_path / "loops" / "__pycache__"
    blocked.touch()  # A file in the folder's place stops even an administrator.
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    assert start()(1.0) == 3.0
    assert list((tmp_path / "user").rglob("caller.*.nbc"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(blocked))
    assert start()(1.0) == 3.0
    assert "NUMBA_CACHE_DIR" in capsys.readouterr().err
