"""The files of a suite: a book, its cases and their checks."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from osmodel.analyses.run import ENGINES
from osmodel.arrays import Floats
from osmodel.documents import read_document
from osmodel.errors import InputError, suggest
from osmodel.values import Fraction, Name, Value

BOOK_FILE = "book.toml"
UNCHECKED = ("needs-record", "unrecoverable")
"""The statuses of a check whose input is lost."""


def _array(given: object) -> Floats:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise ValueError("must be a number, a list of numbers, or rows of one length.") from None
    if not values.size or np.isinf(values).any():
        raise ValueError("must hold at least one number, and only finite ones.")
    return values


def _whole_array(given: object) -> Floats:
    if np.isnan(values := _array(given)).any():
        raise ValueError("must not hold nan.")
    return values


Text = Annotated[str, Field(min_length=1)]
Figures = Annotated[Any, BeforeValidator(_whole_array)]


class Document(Value):
    """A value that fills a file."""

    format: Literal[1]
    """The version of the file's layout."""

    @classmethod
    def read(cls, path: Path) -> Self:
        return cls._parse(read_document(path, megabytes=5), str(path))


class Tolerance(Value):
    """How far a figure may lie from its target, entry by entry: the sum of the three parts."""

    relative: Fraction = 0.0
    """Of the entry itself."""
    of_largest: Fraction = 0.0
    """Of the largest entry: for a list that holds zeros or passes through them."""
    absolute: Figures = 0.0
    """In the figure's units: one number, or one for each entry."""
    reason: Text
    """Why the figure may be that far out. The manual prints it."""

    def allowed(self, target: Floats) -> Floats:
        """Return the greatest difference from each entry of `target`."""
        if np.shape(self.absolute) not in ((), target.shape):
            raise InputError(
                f"A tolerance's 'absolute' has the shape {np.shape(self.absolute)}, and its figures "
                f"{target.shape}. Give one number, or one for each entry."
            )
        size = np.abs(target)
        return self.relative * size + self.of_largest * np.nanmax(size) + np.abs(self.absolute)


ROUND_OFF = Tolerance(
    relative=1e-6,
    of_largest=1e-10,
    reason="The same equations and inputs, so only round-off and the digits kept separate the figures.",
)


class Own(Value):
    """Where one engine or method departs from the rest of a check."""

    path: Text | None = None
    """Its own path to the figure."""
    expected: Figures = None
    """Its own figure, in the shape of the check's. It is then judged against this alone."""
    tolerance: Tolerance | Name | None = None
    """Its own tolerance on what is expected."""
    note: str = ""
    """Why it has a figure of its own."""
    unsupported: Text | None = None
    """Why this engine cannot compute the figure at all."""

    @model_validator(mode="after")
    def _explained(self) -> Self:
        if self.expected is not None and not self.note:
            raise ValueError("an 'expected' of its own needs a 'note' that says why.")
        return self


class Check(Value):
    """One figure, or a list or table of them."""

    quantity: Text
    """What the figure is, with its units."""
    status: Literal["confirmed", "erratum", "recomputed-only", "needs-record", "unrecoverable"]
    """Whether the book prints the figure, rightly or wrongly, or has lost its input."""
    printed: Annotated[Any, BeforeValidator(_array)] = None
    """As the book has it; nan for an entry that it leaves out."""
    expected: Figures = None
    """Recomputed outside osmodel."""
    engines: Text | None = None
    """The path to the figure, followed on each engine."""
    methods: dict[Name, Text] = Field(default_factory=dict)
    """The path to the figure, by the name of each hand method."""
    tolerance: Tolerance | Name | None = None
    """On `expected`. Default: the case's, else the book's, else round-off."""
    rounding: Tolerance | Name | None = None
    """On `printed`. Default: half a unit of its last digit."""
    agreement: Tolerance | Name | None = None
    """Between the engines and methods. Default: the wider of their two tolerances."""
    own: dict[Name, Own] = Field(default_factory=dict)
    """By the name of an engine or a method."""
    note: str = ""
    """A remark for the manual. An erratum and a check that is not computed need one."""

    @model_validator(mode="after")
    def _fits_its_status(self) -> Self:
        needed = {
            "printed": self.status in ("confirmed", "erratum"),
            "expected": self.status not in UNCHECKED,
            "note": self.status in ("erratum", *UNCHECKED),
        }
        for key in needed:
            if needed[key] and (not self.note if key == "note" else getattr(self, key) is None):
                raise ValueError(f"a check that is {self.status} needs {key!r}.")
        if self.status == "recomputed-only" and self.printed is not None:
            raise ValueError("a check that is recomputed-only has no 'printed'. Change its status.")
        if self.status == "confirmed" and self.printed.shape != self.expected.shape:
            raise ValueError("'printed' and 'expected' differ in shape. Write nan for what is not printed.")
        if self.status == "confirmed" and np.isnan(self.printed).all():
            raise ValueError("'printed' holds no figure, so the check is recomputed-only.")
        if self.status in UNCHECKED and self.paths:
            raise ValueError(f"a check that is {self.status} is not computed. Remove its paths.")
        if self.status not in UNCHECKED and not self.paths:
            raise ValueError("nothing computes it. Give 'engines' or 'methods'.")
        if set(self.methods) & set(ENGINES):
            raise ValueError("a method is named after an engine. Give that path as 'engines'.")
        return self

    @model_validator(mode="after")
    def _own_fits(self) -> Self:
        for source, own in self.own.items():
            if source not in (known := [*(ENGINES if self.engines else ()), *self.methods]):
                raise ValueError(f"own: nothing here is named {source!r}. {suggest(source, known)}")
            if own.expected is not None and own.expected.shape != np.shape(self.expected):
                raise ValueError(f"own: the 'expected' of {source} differs in shape from the check's.")
        return self

    @property
    def paths(self) -> dict[str, str]:
        """The path of each engine and method that computes the figure."""
        paths = (dict.fromkeys(ENGINES, self.engines) if self.engines else {}) | self.methods
        own = {source: self.own.get(source) or Own() for source in paths}
        return {source: own[source].path or paths[source] for source in paths if not own[source].unsupported}


class Erratum(Value):
    """A fault of the book that no check computes."""

    where: Text
    """The equation, the table or the page."""
    note: Text
    """What is wrong, and what is right."""


class _Shared(Document):
    """What a book and a case both have. A case's tolerances come before its book's."""

    title: Text
    """Its heading in the manual."""
    tolerance: Tolerance | Name | None = None
    """For checks that give none."""
    tolerances: dict[Name, Tolerance] = Field(default_factory=dict)
    """By the names that checks may give."""
    errata: tuple[Erratum, ...] = ()
    """Faults of the book that no check computes."""


class Book(_Shared):
    """A text whose worked examples are cases."""

    citation: Text
    """Its authors, title, publisher and year."""


class Case(_Shared):
    """One worked example. Its id is the name of its file, and paths are relative to that."""

    section: Text
    """Where the book has it. The manual sorts by the first number."""
    units: Text
    """The book's units, in words."""
    note: str = ""
    """A remark for the manual."""
    model: Text | None = None
    """A model file. Its analyses are names in the paths."""
    models: dict[Name, Text] = Field(default_factory=dict)
    """Further model files, by the names that paths give them."""
    scripts: tuple[Text, ...] = ()
    """Python files, whose functions and constants are names in the paths."""
    inputs: dict[Name, Any] = Field(default_factory=dict)
    """Values in the book's units, by the names that paths and scripts give them."""
    checks: Annotated[tuple[Check, ...], Field(min_length=1)]
    """Its figures."""

    @model_validator(mode="after")
    def _checks_something(self) -> Self:
        if all(check.status in UNCHECKED for check in self.checks):
            raise ValueError("checks: none of them is computed, so the case could never fail.")
        return self


def tolerances(book: Book, case: Case) -> Mapping[str | None, Tolerance | str]:
    """Return a case's tolerances by name, with its default under None."""
    named: dict[Any, Tolerance | str] = {"round-off": ROUND_OFF, **book.tolerances, **case.tolerances}
    return named | {None: case.tolerance or book.tolerance or ROUND_OFF}
