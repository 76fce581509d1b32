"""Results as files: the JSON document, a workbook, or a folder of CSV files."""

import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from osmodel import __version__
from osmodel.errors import InputError, warn
from osmodel.files import PathLike, replacing, write_csvs, write_text
from osmodel.model.file import tables as as_in_a_file
from osmodel.results.result import FIGURES, FORMAT, Result, plain

if TYPE_CHECKING:
    import pandas as pd

MOST_NUMBERS = 50_000_000
"""In a JSON file. At up to 26 characters each, they stay within what `read_result` opens."""
_SHEET = (1_048_575, 16_380)
"""The rows and columns that Excel has room for, beside the headings."""


def document(results: Sequence[Result]) -> dict[str, Any]:
    """Return the JSON document for results of one model from one engine."""
    return {
        "format": FORMAT,
        "engine": results[0].engine,
        "units": results[0].model.units._stated(),
        "analyses": {result.analysis.name: result.to_dict() for result in results},
    }


def save(result: Result, path: PathLike) -> list[Path]:
    """Write a result in the form that the path's ending asks for."""
    target, tables = Path(path), result._saved_tables()
    match target.suffix.lower():
        case ".json":
            return [_write_json(target, result, tables)]
        case ".xlsx":
            return [_write_workbook(target, tables | _about(result))]
        case ".csv":
            raise InputError(f"{target}: a result has several tables. Name a folder for its CSV files.")
        case ".xls" | ".toml" | ".yaml" | ".yml" | ".html" | ".txt" | ".parquet" | ".pkl":
            raise InputError(f"{target}: a result is saved as .json, as .xlsx, or in a folder. Name one.")
    tables |= _about(result)
    written = write_csvs({target / f"{name}.csv": _flat(table) for name, table in tables.items()})
    if others := sorted(file.name for file in target.glob("*.csv") if file not in written):
        warn(f"{target} also holds {', '.join(others[:5])}, not from this result. Remove what is stale.")
    return written


def _about(result: Result) -> dict[str, "pd.DataFrame"]:
    """Return a table of what the others cannot say: their origin, their units and the warnings."""
    import pandas as pd

    facts = {
        "title": result.model.title,
        "analysis": result.analysis.name,
        "figures": FIGURES[result.analysis.type],
    }
    facts |= {"engine": result.engine, "osmodel": __version__, "format": str(FORMAT)}
    rows = [*(facts | result.model.units._stated()).items(), *(("warning", text) for text in result.warnings)]
    return {"about": pd.DataFrame(rows, columns=["key", "value"]).set_index("key")}


def _write_json(path: Path, result: Result, tables: dict[str, "pd.DataFrame"]) -> Path:
    """Write the document with all that `read_result` gives back: the model, the analysis and every table."""
    if sum(table.size for table in tables.values()) > MOST_NUMBERS:
        raise InputError(f"{path}: the result has more than {MOST_NUMBERS} numbers. Name a folder, for CSV.")
    whole, folder = document([result]), path.absolute().parent
    whole["model"] = as_in_a_file(result.model, folder)
    whole["analyses"][result.analysis.name] |= {
        "analysis": as_in_a_file(result.analysis, folder),
        "tables": {name: _packed(table) for name, table in tables.items()},
    }
    return write_text(path, json.dumps(whole, allow_nan=False, ensure_ascii=False) + "\n")


def _packed(table: "pd.DataFrame") -> dict[str, Any]:
    """Return each level of the index and of the columns as a name with its labels, and a list a column."""
    axes = {
        key: [
            {"name": name, "labels": axis.get_level_values(at).tolist()} for at, name in enumerate(axis.names)
        ]
        for key, axis in (("index", table.index), ("columns", table.columns))
    }
    return axes | {"data": [plain(column.to_numpy()) for _, column in table.items()]}


def _flat(table: "pd.DataFrame") -> "pd.DataFrame":
    """Give a table one row of headings, such as "ux roof"."""
    if table.columns.nlevels == 1:
        return table
    return table.set_axis([" ".join(map(str, label)) for label in table.columns], axis=1)


def _write_workbook(path: Path, tables: dict[str, "pd.DataFrame"]) -> Path:
    import pandas as pd

    for name, table in tables.items():
        if any(size > room for size, room in zip(table.shape, _SHEET, strict=True)):
            raise InputError(f"{path}: the table {name!r} is too large for Excel. Name a folder, for CSV.")
    options = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
    whole = io.BytesIO()
    with pd.ExcelWriter(whole, engine="xlsxwriter", engine_kwargs={"options": options}) as book:
        for name, table in tables.items():
            _flat(table).to_excel(book, sheet_name=name, merge_cells=False)
    with replacing(path) as scratch:
        scratch.write_bytes(whole.getvalue())
    return path
