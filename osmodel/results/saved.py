"""Results read back from their JSON document."""

import json
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from osmodel.errors import InputError, ModelError, suggest
from osmodel.files import PathLike, read_text
from osmodel.model.analyses import Analysis
from osmodel.model.model import Model
from osmodel.model.units import Units
from osmodel.report.cells import cell, result_heading
from osmodel.results.result import FIGURES, FORMAT
from osmodel.values import Value, readable_format

MEGABYTES = 2000
_WHAT_TO_GIVE = "Give a file from result.save('FILE.json'), or the output of osmodel run --json."
_BESIDE_THE_FIGURES = ("analysis", "tables")


class _Document(Value):
    format: Annotated[int, readable_format(FORMAT)]
    engine: str
    units: Units
    analyses: Annotated[dict[str, dict[str, Any]], Field(min_length=1)]
    model: dict[str, Any] | None = None


class _Question(Value):
    model: Model
    analysis: Analysis


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SavedResult:
    """A result as its file holds it. Each table is an attribute too, such as `levels` or `modes`.

    It has no plots and takes no part in `compare`: for those, run `model.run(analysis)` again.
    """

    name: str
    """The name of the analysis."""
    engine: str
    units: Units
    warnings: tuple[str, ...]
    """What was warned of while it ran."""
    _path: Path
    _entry: dict[str, Any]
    _model: dict[str, Any] | None
    _tables: dict[str, pd.DataFrame]

    @property
    def model(self) -> Model:
        """The model that was analysed. Only a file from `save` holds it."""
        return self._question.model

    @property
    def analysis(self) -> Analysis:
        """The analysis that was run. Only a file from `save` holds it."""
        return self._question.analysis

    def tables(self) -> dict[str, pd.DataFrame]:
        """Return every table of the file, by name."""
        return {name: table.copy() for name, table in self._tables.items()}

    def series(self, table: str = "levels") -> pd.DataFrame:
        """Return time series, as a history's own `series` does. Only a file from `save` holds them."""
        known = [name.removesuffix("_series") for name in self._tables if name.endswith("_series")]
        if table not in known:
            raise InputError(f"{self._path} holds no time series {table!r}. {suggest(table, known)}")
        return self._tables[f"{table}_series"].copy()

    def to_dict(self) -> dict[str, Any]:
        """Return what the result's own `to_dict` did."""
        return deepcopy({key: value for key, value in self._entry.items() if key not in _BESIDE_THE_FIGURES})

    @cached_property
    def _question(self) -> _Question:
        if self._model is None:
            raise InputError(f"{self._path} holds no model. Load the model file, or use result.save.")
        tables = {"model": self._model, "analysis": self._entry.get("analysis")}
        return _Question._parse(tables, str(self._path), {"folder": self._path.parent})

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables = vars(self).get("_tables", {})
        if name not in tables:
            raise AttributeError(f"The saved result has no table {name!r}. {suggest(name, tables)}")
        return tables[name].copy()

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables]

    def __repr__(self) -> str:
        return f"<SavedResult {self.name!r} from {self.engine}: {', '.join(self._tables)}>"

    def _repr_html_(self) -> str:
        shown = {name: table for name, table in self._tables.items() if table.index.name != "time"}
        figures = FIGURES.get(str(self._entry.get("type")), "figures")
        return cell(result_heading(self.name, self.engine, figures, self.units), self.warnings, shown)


def read_result(path: PathLike, analysis: str | None = None) -> SavedResult:
    """Open a JSON file from `result.save`, `osmodel run --json` or an exported script.

    `analysis` names one, if the file holds several.
    """
    document = _read(path)
    known = document.analyses
    name = next(iter(known)) if analysis is None and len(known) == 1 else analysis
    if name not in known:
        raise InputError(f"{path}: name one of its analyses, found {name!r}. {suggest(name or '', known)}")
    entry = known[name]
    try:
        tables = {key: _unpacked(packed) for key, packed in entry.get("tables", {}).items()} or _summary(
            entry
        )
        warnings = tuple(map(str, entry.get("warnings", ())))
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
        raise InputError(f"{path}: analyses.{name}: its tables are damaged. Save the result again.") from None
    return SavedResult(
        name=name,
        engine=document.engine,
        units=document.units,
        warnings=warnings,
        _path=Path(path).absolute(),
        _entry=entry,
        _model=document.model,
        _tables=tables,
    )


def _read(path: PathLike) -> _Document:
    if Path(path).is_dir() or Path(path).suffix.lower() in (".xlsx", ".csv"):
        raise InputError(
            f"{path} is not a JSON file. pandas reads a workbook or CSV, and osmodel.studies.read_result a study."
        )
    try:
        found = json.loads(read_text(path, megabytes=MEGABYTES))
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError(f"{path} is not whole JSON. {_WHAT_TO_GIVE}") from None
    if not isinstance(found, dict) or not {"format", "engine"} <= found.keys():
        raise InputError(f"{path} holds no result. {_WHAT_TO_GIVE}")
    try:
        # A later release may add keys without a new format.
        return _Document._parse(
            {key: found[key] for key in _Document.model_fields if key in found}, str(path)
        )
    except ModelError as fault:
        raise InputError(str(fault)) from None


def _unpacked(packed: dict[str, Any]) -> pd.DataFrame:
    index, columns = (_axis(packed[key]) for key in ("index", "columns"))
    data = {at: _column(values) for at, values in enumerate(packed["data"])}
    return pd.DataFrame(data, index).set_axis(columns, axis=1)


def _axis(levels: list[dict[str, Any]]) -> pd.Index:
    if not all(
        isinstance(x, str | int | float | None) for one in levels for x in (one["name"], *one["labels"])
    ):
        raise TypeError
    each = [pd.Index(level["labels"], name=level["name"]) for level in levels]
    return each[0] if len(each) == 1 else pd.MultiIndex.from_arrays(each)


def _column(values: list[Any]) -> list[Any]:
    return [np.nan if value is None else value for value in values]


def _summary(entry: dict[str, Any]) -> dict[str, pd.DataFrame]:
    """Return the main tables of a document that holds only `to_dict`."""
    if "periods" in entry:
        periods = np.array(entry["periods"], dtype=float)
        columns = {"period": periods, "frequency": 1 / periods}
        columns |= {"damping": entry["damping_ratios"]} if "damping_ratios" in entry else {}
        columns |= {f"mass_{axis}": ratios for axis, ratios in entry["mass_ratios"].items()}
        return {"modes": pd.DataFrame(columns, pd.RangeIndex(1, len(periods) + 1, name="mode"))}
    isolators = {
        number: {"bearing": row.get("bearing"), "x": row["at"][0], "y": row["at"][1]}
        | {key: value for key, value in row.items() if key != "at"}
        for number, row in enumerate(entry["isolators"], start=1)
    }
    tables = {
        "levels": _by_row(entry["levels"], ["level"]),
        "planes": _by_row(_plane_rows(entry), ["plane", "level"]),
        "isolators": _by_row(isolators, ["isolator"]),
        "dampers": _by_row(entry.get("dampers", {}), ["damper"]),
        "stops": _by_row(entry.get("stops", {}), ["stop"]),
    }
    return {name: table for name, table in tables.items() if table is not None}


def _plane_rows(entry: dict[str, Any]) -> dict[tuple[str, str], dict[str, Any]]:
    levels = list(entry["levels"])
    storeys = [name for name in levels if entry["levels"][name]["drift_x"] is not None]
    rows: dict[tuple[str, str], dict[str, Any]] = {}
    for plane, columns in entry["planes"].items():
        rows |= {(plane, level): dict.fromkeys(columns) for level in levels}
        for key, values in columns.items():
            for level, value in zip(levels if key == "displacement" else storeys, values, strict=True):
                rows[plane, level][key] = value
    return rows


def _by_row(rows: dict[Any, dict[str, Any]], names: list[str]) -> pd.DataFrame | None:
    if not rows:
        return None
    keys = next(iter(rows.values()))
    columns = {key: _column([row[key] for row in rows.values()]) for key in keys}
    return pd.DataFrame(columns, pd.Index(list(rows)).set_names(names))
