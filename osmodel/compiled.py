"""The one way a loop is compiled: by numba, once, and kept on disk. Import this module late.

numba's own cache watches only the file of the function that it stores, although the machine code also holds
every function called and every constant read. Here an entry is named after all of them.
"""

import functools
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, overload

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.core.runtime import rtsys
from numba.extending import is_jitted

_Function = TypeVar("_Function", bound=Callable[..., Any])


@overload
def compiled(function: _Function, /) -> _Function: ...
@overload
def compiled(**options: Any) -> Callable[[_Function], _Function]: ...
def compiled(function: Any = None, /, **options: Any) -> Any:
    """Compile a function on its first call. Use it bare, or with options for `numba.njit`.

    The function releases the interpreter lock, and divides by zero as numpy does. Its code is kept in
    NUMBA_CACHE_DIR, or else beside the source, or else in the user's cache folder, or else not at all.
    """
    if function is None:
        return functools.partial(compiled, **options)
    dispatcher: Any = numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function)
    if dispatcher is not function:  # NUMBA_DISABLE_JIT leaves the function as it was.
        try:
            dispatcher._cache = _DiskCache(dispatcher)
        except (RuntimeError, OSError):
            dispatcher._cache = _NoCache()
    return dispatcher


@functools.cache
def _announce(how_often: str) -> None:
    if sys.stderr is not None:
        print(f"osmodel is compiling its numerical loops. {how_often}", file=sys.stderr, flush=True)


class _NoCache(NullCache):
    def load_overload(self, sig: Any, target_context: Any) -> None:
        _announce("No folder can be written to keep them: set NUMBA_CACHE_DIR, and this happens only once.")


class _DiskCache(FunctionCache):
    """A file for each version and signature, so that processes compiling side by side never mix theirs."""

    def __init__(self, dispatcher: Any) -> None:
        function = dispatcher.py_func
        super().__init__(function)
        self._dispatcher = dispatcher
        name = function.__qualname__.replace("<locals>.", "").replace("<lambda>", "lambda")
        self._stem = f"{Path(inspect.getfile(function)).stem}.{name}.{sys.implementation.cache_tag}-"

    @functools.cached_property
    def _version(self) -> str:
        return self._stem + _digest(self._dispatcher)

    def _select(self, signature: Any) -> None:
        name = f"{self._version}-{_digest(signature)}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, source_stamp=name)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        self._select(sig)
        try:
            # numba's own method first imports all that compiling needs, which takes longer than most analyses.
            rtsys.initialize(target_context)
            found = self._load_overload(sig, target_context)
        except Exception:  # A damaged entry can fail in any way as it is unpickled.
            found = None
            with suppress(OSError):
                self.flush()
        if found is None:
            _announce("Each takes some seconds on its first use, and is then kept.")
        return found

    def save_overload(self, sig: Any, data: Any) -> None:
        self._select(sig)
        with suppress(OSError):  # A full disk costs the cache, never the answer.
            super().save_overload(sig, data)
            if self._dispatcher.py_func.__closure__ is None:  # Closures share a name and are all current.
                for file in Path(self.cache_path).glob(f"{self._stem}*.nb[ic]"):
                    if not file.name.startswith(self._version):
                        file.unlink()


def _digest(value: object) -> str:
    return hashlib.sha256(repr(list(_facts(value, set()))).encode()).hexdigest()[:16]


def _facts(value: Any, seen: set[int]) -> Iterator[object]:
    """Yield all of `value` that can end up in machine code, in a form that is the same in every process."""
    parts: Any = ()
    if is_jitted(value):
        parts = value.py_func, value.targetoptions, value.locals
    elif isinstance(value, FunctionType):
        if id(value) not in seen:
            seen.add(id(value))
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            parts = value.__code__, value.__defaults__, cells, _globals_read(value)
    elif isinstance(value, CodeType):
        parts = value.co_code, value.co_names, value.co_varnames, value.co_consts
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, numba.types.Type):
        # The name of a named tuple's type leaves out the order of its fields.
        parts = str(value), getattr(value, "instance_class", None), getattr(value, "types", None)
    elif isinstance(value, type):
        parts = value.__qualname__, getattr(value, "_fields", None), getattr(value, "__members__", {}).copy()
    elif isinstance(value, set | frozenset):
        parts = sorted(value, key=repr)
    elif isinstance(value, dict):
        parts = sorted(value.items(), key=lambda item: repr(item[0]))
    elif isinstance(value, tuple | list):
        yield getattr(value, "_fields", len(value))
        parts = value
    else:
        yield getattr(value, "__name__", None) or repr(value)
    for part in parts:
        yield from _facts(part, seen)


def _globals_read(function: FunctionType) -> list[object]:
    """Return what a function names in its module, and in the modules of its own package that it names."""
    names = sorted(_names(function.__code__))
    package = function.__module__.partition(".")[0]
    found: list[object] = []
    spaces = [function.__globals__]
    for space in spaces:
        for value in (space[name] for name in names if name in space):
            found.append(value)
            own = isinstance(value, ModuleType) and value.__name__.partition(".")[0] == package
            if own and not any(vars(value) is other for other in spaces):
                spaces.append(vars(value))
    return found


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(
        *(_names(inner) for inner in code.co_consts if isinstance(inner, CodeType))
    )
