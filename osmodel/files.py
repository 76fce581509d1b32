"""Reading text as people save it, and writing files without ever leaving half of one."""

import codecs
import os
import re
import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from osmodel.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

PathLike = str | os.PathLike[str]

_UTF8_PAIR = re.compile(rb"[\xc2\xc3][\x80-\xbf]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def shipped(folder: str) -> Path:
    """Return a folder of data that comes with osmodel: in the installed wheel, or in a checkout."""
    package = Path(__file__).parent
    installed = package / "_data" / folder
    return installed if installed.is_dir() else package.parent / folder


def read_text(path: PathLike, *, megabytes: int, error: type[InputError] = InputError) -> str:
    """Return a file's text with `\\n` line ends, whichever usual encoding it was saved in."""
    file = Path(path)
    try:
        if not file.is_file():
            found = "is not a file" if file.exists() else "does not exist"
            raise error(f"{file} {found}. Check the path.")
        if file.stat().st_size > megabytes * 2**20:
            raise error(
                f"{file} is larger than the limit of {megabytes} MB. Check that it is the right file."
            )
        raw = file.read_bytes()
    except OSError as fault:
        raise error(f"{file} cannot be read: {fault.strerror}.") from fault
    text = _decode(raw)
    if "\0" in text.rstrip("\0"):
        raise error(f"{file} is not a text file. Unpack it, or save it as plain text.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def _decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, errors="replace")
    head = raw[:512]
    # Unmarked UTF-16: every other byte of mostly Latin text is zero.
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return raw.decode(encoding, errors="replace")
    with suppress(UnicodeDecodeError):
        return raw.decode("utf-8")
    # A line pasted in from a Windows file must not garble the accents of the others.
    mixed = len(raw) < 2**22 and _UTF8_PAIR.search(raw)
    return "".join(map(_decode_part, raw.splitlines(keepends=True) if mixed else [raw]))


def _decode_part(raw: bytes) -> str:
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return raw.decode(encoding)
    return raw.decode("latin-1")


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path to write to, which takes the place of `path` only once it is whole."""
    target = Path(path)
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            if target.is_file():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as fault:
        raise InputError(f"{target} cannot be written: {fault.strerror}. Choose another path.") from fault


def write_text(path: PathLike, text: str) -> Path:
    """Write `text` as UTF-8, all or nothing, and return the path."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return Path(path)


def write_csv(path: PathLike, table: "pd.DataFrame") -> Path:
    """Write a table with its index, such that a spreadsheet reads its text as text and never as a formula."""
    return write_csvs({Path(path): table})[0]


def write_csvs(tables: Mapping[Path, "pd.DataFrame"]) -> list[Path]:
    """Write several tables as `write_csv` does. None takes an old one's place until all are whole."""
    with ExitStack() as stack:
        for path, table in tables.items():
            safe = table.rename(index=_inert, columns=_inert)
            safe.index = safe.index.set_names([_inert(name) for name in safe.index.names])
            for position, dtype in enumerate(safe.dtypes):
                if dtype.kind not in "fiub":
                    safe.isetitem(position, safe.iloc[:, position].map(_inert))
            # The mark makes Excel read accents right.
            safe.to_csv(stack.enter_context(replacing(path)), encoding="utf-8-sig")
    return list(tables)


def _inert(cell: object) -> object:
    starts_formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if starts_formula else cell


def report_path(path: PathLike) -> Path:
    """Return the path of a report, unless its ending shows that it names some other file."""
    target = Path(path)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target} does not name a report. End it in .html.")
    return target


def safe_name(name: str) -> str:
    """Return a name from a model as one that any system takes for a file, and that stays in its folder."""
    return quote(name, safe=" ").replace(".", "%2E") if re.search(r"[^\w -]", name) else name
