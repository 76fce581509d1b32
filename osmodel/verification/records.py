"""Accelerograms that may not be shipped: known by name and checksum, and found in the user's folder."""

import hashlib
import os
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field

from osmodel.errors import InputError
from osmodel.values import Name, Value
from osmodel.verification.case import Document, Text

RECORDS_FILE = "records.toml"


class Listed(Value):
    """What identifies a record, and where to get it."""

    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    """Of the file with LF line ends, and no white space after its last value."""
    what: Text
    """The earthquake, the station and the component."""
    origin: Text
    """Where to get it."""


class _List(Document):
    records: dict[Name, Listed]
    """By file name."""


@dataclass(frozen=True)
class Located:
    """A listed record on this machine."""

    listed: Listed
    path: Path
    """Where it is; for a missing one, a place that holds nothing."""
    missing: str = ""
    """Why it cannot be used."""


def checksum(path: Path) -> str:
    """Return a file's SHA-256, whichever line ends it was saved with."""
    raw = path.read_bytes().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return hashlib.sha256(raw.rstrip()).hexdigest()


def locate(suite: Path, folder: Path | None) -> dict[str, Located]:
    """Look for each of a suite's listed records anywhere under `folder`."""
    if folder and not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the one that holds the records.")
    if not (suite / RECORDS_FILE).is_file():
        return {}
    by_name = defaultdict(list)
    for parent, _, names in os.walk(folder.absolute()) if folder else ():
        for name in names:
            by_name[name.casefold()].append(Path(parent, name))
    located = {}
    for name, listed in _List.read(suite / RECORDS_FILE).records.items():
        namesakes = sorted(by_name[name.casefold()])
        if found := next((path for path in namesakes if _matches(path, listed)), None):
            located[name] = Located(listed, found)
        else:
            why = (
                f"{namesakes[0]} has another checksum, and so other contents."
                if namesakes
                else "It was not found."
            )
            located[name] = Located(listed, suite / RECORDS_FILE / name, why)
    return located


def _matches(path: Path, listed: Listed) -> bool:
    try:
        return path.is_file() and checksum(path) == listed.sha256
    except OSError:
        return False
