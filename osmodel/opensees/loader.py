"""Importing OpenSeesPy, also on a system that has no BLAS of its own."""

import ctypes
import importlib
import importlib.util
import platform
from contextlib import suppress
from pathlib import Path
from types import ModuleType

from osmodel.errors import EngineError


def import_ops() -> ModuleType:
    """Return `openseespy.opensees`, or raise an error that gives the real cause.

    Where importing it yourself fails for a missing library, call this first.
    """
    try:
        _load_bundled_blas()
        return importlib.import_module("openseespy.opensees")
    except (ImportError, RuntimeError, OSError) as fault:
        cause: BaseException = fault
        while cause.__context__ is not None:
            cause = cause.__context__
        raise EngineError(
            f"OpenSeesPy cannot be imported on Python {platform.python_version()}, {platform.system()} "
            f"{platform.machine()}: {cause}. The state-space engine works without it: use "
            'engine="statespace", or --engine statespace.'
        ) from fault


def _load_bundled_blas() -> None:
    """The Linux wheel of 3.7.1 holds a BLAS, but does not look for it there."""
    found = importlib.util.find_spec("openseespylinux")
    if found and found.origin:
        with suppress(OSError):
            ctypes.CDLL(str(Path(found.origin).parent / "lib" / "libblas.so.3"), ctypes.RTLD_GLOBAL)
