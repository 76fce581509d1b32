"""OpenSees tags, by the names that the model gives."""

from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from typing import TypeVar

from osmodel.errors import InputError, suggest

Name = TypeVar("Name", str, int)
Found = TypeVar("Found")


class UnknownNameError(InputError, KeyError):
    """Nothing in the built model has that name."""

    def __str__(self) -> str:
        return str(self.args[0])


class Tags(Mapping[Name, Found]):
    """A read-only dictionary of a `Built`. It answers a wrong name with the nearest right one."""

    def __init__(self, _kind: str, _found: Mapping[Name, Found], /) -> None:
        self._kind = _kind
        self._found: dict[Name, Found] = dict(_found)

    def __getitem__(self, name: Name) -> Found:
        if name not in self._found:
            raise UnknownNameError(f"There is no {self._kind} {name!r}. {self._hint(name)}")
        return self._found[name]

    def __iter__(self) -> Iterator[Name]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def __repr__(self) -> str:
        return repr(self._found)

    def matching(self, pattern: str) -> list[Found]:
        """Return all whose names fit a pattern with `*` and `?`, such as "grid/1/column *"."""
        found = [value for name, value in self.items() if fnmatchcase(str(name), pattern.replace("[", "[[]"))]
        if not found:
            raise UnknownNameError(f"No {self._kind} is named like {pattern!r}. {self._hint(pattern)}")
        return found

    def _hint(self, name: object) -> str:
        names = list(self._found)
        if names and isinstance(names[0], int):
            return f"They are numbered from 1 to {len(names)}."
        if not isinstance(name, str) and str(name) in names:
            return f"Names are text: write {str(name)!r}."
        hint = suggest(name, map(str, names))
        if len(names) > 12 and hint.startswith("Choose"):
            return f"The names run from {names[0]!r} to {names[-1]!r}."
        return hint
