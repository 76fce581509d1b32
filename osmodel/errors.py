"""Everything that osmodel raises or warns of."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_MOST_SUGGESTED = 40
_PASSED_THROUGH = ("osmodel", "pydantic", "contextlib", "functools")


class OsmodelError(Exception):
    """The base of every error that osmodel raises on purpose."""


class InputError(OsmodelError, ValueError):
    """Bad input. The message names the place, what was found and the remedy."""


class ModelError(InputError):
    """A model, or a part of one, is not valid."""


class RecordError(InputError):
    """An accelerogram cannot be read or used."""


class UnsupportedError(InputError):
    """An engine or a method cannot do what was asked, and says so before it starts."""


class AnalysisError(OsmodelError, RuntimeError):
    """An analysis of a valid model could not be finished."""


class ConvergenceError(AnalysisError):
    """An analysis found no equilibrium, or no step at which its answer settles."""


class EngineError(AnalysisError):
    """OpenSees cannot be imported, or it stopped. The message holds its own words."""


class OsmodelWarning(UserWarning):
    """The answer stands, but rests on something that the engineer should check."""


class Lasting(str):
    """A warning of the model itself, which an engine gives once and which holds for its every later result."""


_listeners: ContextVar[tuple[list[str], ...]] = ContextVar("listeners", default=())


def warn(message: str) -> None:
    """Issue an `OsmodelWarning`, at the line of the user's own code that led to it."""
    for heard in _listeners.get():
        if message not in heard:
            heard.append(message)
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _PASSED_THROUGH:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, OsmodelWarning, stacklevel=level)


@contextmanager
def noting_warnings() -> Iterator[list[str]]:
    """Yield a list that gathers the warnings issued meanwhile, for a result to keep. They still show."""
    heard: list[str] = []
    token = _listeners.set((*_listeners.get(), heard))
    try:
        yield heard
    finally:
        _listeners.reset(token)


def suggest(word: object, known: Iterable[str]) -> str:
    """Return a sentence with the known word nearest to `word`, or else with all of them."""
    by_folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(str(word)[:200].casefold(), by_folded, n=1)
    if near:
        return f"Did you mean {by_folded[near[0]]!r}?"
    if not by_folded:
        return "None is defined."
    names = [repr(name) for name in by_folded.values()]
    return f"Choose from {', '.join(names[:_MOST_SUGGESTED])}{' ...' if names[_MOST_SUGGESTED:] else '.'}"
