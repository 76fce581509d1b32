"""Model files: TOML, JSON or YAML with the same keys."""

import os
from pathlib import Path
from typing import Any

from osmodel.constants import SHIPPED
from osmodel.documents import read_document, write_document
from osmodel.errors import ModelError
from osmodel.files import PathLike
from osmodel.model import limits
from osmodel.model.model import FORMAT, Model
from osmodel.model.motion import Motion
from osmodel.values import Value

_ALWAYS_WRITTEN = {"format", "type", "name", "code", "edition"}


def load(path: PathLike) -> Model:
    """Read and validate a model file. Paths in it are relative to that file."""
    document = read_document(path, megabytes=limits.MODEL_MEGABYTES, error=ModelError)
    if "format" not in document:
        raise ModelError(f"{path}: format: is missing. Start the file with: format = {FORMAT}")
    if "model" in document and "units" not in document:
        raise ModelError(f"{path}: is a study, not a model. Run it with: osmodel study {path} --out DIR")
    return Model._parse(document, str(path), {"folder": Path(path).parent})


def save(model: Model, path: PathLike) -> Path:
    """Write a model file that `load` reads back."""
    return write_document(path, tables(model, Path(path).absolute().parent))


def tables(value: Any, folder: Path | None = None) -> Any:
    """Return a value as plain tables and lists, with records relative to `folder` if there is one."""
    if isinstance(value, Value):
        given = value.model_fields_set | _ALWAYS_WRITTEN
        found = {key: tables(item, folder) for key, item in value if key in given and item is not None}
        if folder and isinstance(value, Motion) and value.file and not value.file.startswith(SHIPPED):
            same_drive = Path(value.file).anchor == folder.anchor
            found["file"] = Path(os.path.relpath(value.file, folder) if same_drive else value.file).as_posix()
        return found
    if isinstance(value, dict):
        return {key: tables(item, folder) for key, item in value.items()}
    if isinstance(value, tuple):
        return [tables(item, folder) for item in value]
    return value
