"""Files of tables and keys: TOML, or JSON and YAML by the file's ending. Reading one never runs code."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from osmodel.errors import InputError, warn
from osmodel.files import PathLike, read_text, write_text

DEEPEST = 20
"""How far tables and lists may nest."""
MOST_VALUES = 300_000
"""How many values a file may hold, counting those that YAML aliases repeat. Each may be a fault to explain."""
MOST_SAMPLES = 10_000_000
"""How many more it may hold in lists named `values`."""
MEGABYTES = {"TOML": 4, "YAML": 0.5}
"""These parse slowly, and a file must be parsed before it can be refused."""

_MOST_MERGED_KEYS = 100_000
_DECIMAL_COMMA = re.compile(r"[=:]\s*[-+]?\d+,\d")
_NUMBERS = re.compile(r"\[([-+\d.,eE\s]{1,2000}+)\]")
_PAIR = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_DEEP_KEY = re.compile(rf"^[ \t[]*+(?:[\w\"' -]++\.){{{5 * DEEPEST}}}", re.MULTILINE)
_BACKSLASHED_PATH = re.compile(r'"([^"\'\n\\]*\\[^"\'\n]*\.\w{1,12})"')


def read_document(path: PathLike, *, megabytes: int, error: type[InputError] = InputError) -> dict[str, Any]:
    """Return a file's top table."""
    text = read_text(path, megabytes=megabytes, error=error)
    _check_length(path, text, error)
    try:
        document = _parse(text, _language(path))
        _check_size(document)
    except RecursionError:
        raise error(f"{path}: tables and lists nest more than {DEEPEST} deep. Flatten them.") from None
    except ValueError as fault:
        raise error(f"{path}: {_explain(str(fault), text)}") from None
    if not isinstance(document, dict):
        raise error(f"{path}: holds no table of keys. Check that it is the right file.")
    _doubt_commas(path, text)
    return document


def write_document(path: PathLike, document: dict[str, Any]) -> Path:
    """Write a table in the language of the path's ending, unless it could not be read back."""
    try:
        _check_size(document)
    except ValueError as fault:
        raise InputError(f"{path}: {fault}, which is the limit of a file. Make the model smaller.") from None
    match _language(path):
        case "JSON":
            text = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
        case "YAML":
            import yaml

            text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True)
        case _:
            import tomli_w

            text = tomli_w.dumps(document)
    _check_length(path, text, InputError)
    return write_text(path, text)


def _language(path: PathLike) -> str:
    return {".json": "JSON", ".yaml": "YAML", ".yml": "YAML"}.get(Path(path).suffix.lower(), "TOML")


def _check_length(path: PathLike, text: str, error: type[InputError]) -> None:
    language = _language(path)
    if (limit := MEGABYTES.get(language)) and len(text) > limit * 2**20:
        raise error(
            f"{path}: is larger than the limit of {limit} MB for {language}. Use JSON, or keep long series in "
            "record files."
        )


def _parse(text: str, language: str) -> Any:
    if language == "JSON":
        return json.loads(text, object_pairs_hook=_without_repeats)
    if language == "YAML":
        return _parse_yaml(text)
    if text.count(".") > 5 * DEEPEST and _DEEP_KEY.search(text):
        raise RecursionError  # The parser's work grows with the square of a dotted key's length.
    # In double quotes the \r of "data\records\a.AT2" would be an escape; nobody means that in a file name.
    return tomllib.loads(_BACKSLASHED_PATH.sub(_as_literal, text) if "\\" in text else text)


def _as_literal(match: re.Match[str]) -> str:
    escaped_on_purpose = re.fullmatch(r"(?:[^\\]|\\\\|\\u[0-9a-fA-F]{4})*", match[1])
    return match[0] if escaped_on_purpose else f"'{match[1]}'"


def _parse_yaml(text: str) -> Any:
    import yaml

    class Loader(yaml.SafeLoader):
        def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
            # YAML 1.1 would read the keys `on` and `no` as true and false.
            for key, _ in node.value:
                if key.tag.endswith(":bool"):
                    key.tag = "tag:yaml.org,2002:str"
            _without_repeats([(str(key.value), None) for key, _ in node.value if key.value != "<<"])
            return super().construct_mapping(node, deep)

        def construct_number(self, node: Any) -> Any:
            # It would also read 010 as 8 and 1:30 as 90. As text, each is read as written or refused.
            if re.match(r"[-+]?0\d|.*:", node.value):
                return node.value
            return yaml.SafeLoader.yaml_constructors[node.tag](self, node)

        def flatten_mapping(self, node: Any) -> None:
            super().flatten_mapping(node)
            if len(node.value) > _MOST_MERGED_KEYS:
                raise ValueError(f"a table has more than the limit of {_MOST_MERGED_KEYS} keys")

    for kind in ("int", "float"):
        Loader.add_constructor(f"tag:yaml.org,2002:{kind}", Loader.construct_number)
    Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)
    try:
        return yaml.load(text, Loader)
    except (AttributeError, LookupError, TypeError):
        raise ValueError("a value does not fit the !!tag before it") from None
    except yaml.YAMLError as fault:
        raise ValueError(" ".join(str(fault).replace('in "<unicode string>",', "at").split())) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"the key {key!r} is given twice")
        table[key] = value
    return table


def _check_size(document: Any) -> None:
    layer, count, samples = [document], 0, 0
    for _ in range(DEEPEST):
        holders = [item for item in layer if isinstance(item, dict | list)]
        count += sum(map(len, holders))
        if count - samples > MOST_VALUES:
            raise ValueError(f"there are more than {MOST_VALUES} values")
        series = [item.get("values") for item in holders if isinstance(item, dict)]
        samples += sum(len(listed) for listed in series if isinstance(listed, list))
        if samples > MOST_SAMPLES:
            raise ValueError(f"there are more than {MOST_SAMPLES} samples")
        layer = [inner for item in holders for inner in (item.values() if isinstance(item, dict) else item)]
        if not layer:
            return
    raise RecursionError


def _doubt_commas(path: PathLike, text: str) -> None:
    """Warn of a list such as [0, 4,5, 12], which is valid, but whose spacing shows a decimal comma."""
    for listed in _NUMBERS.finditer(text):
        entries = re.split(r",\s+", listed[1].strip().rstrip(","))
        tight = [entry for entry in entries if "," in entry]
        if len(entries) > 1 and tight and all(map(_PAIR.fullmatch, tight)):
            start = text.rfind("\n", 0, listed.start()) + 1
            if not text[start : listed.start()].lstrip().startswith("#"):
                line = text.count("\n", 0, start) + 1
                warn(
                    f"{path}: line {line} may have a decimal comma: {tight[0]} is read as two numbers. Write "
                    f"{tight[0].replace(',', '.')} for one, or put a space after the comma."
                )
                return


def _explain(fault: str, text: str) -> str:
    if not text.strip():
        return "is empty. Check that it was saved, or start from: osmodel new"
    place = re.search(r"line (\d+)", fault)
    lines = text.split("\n")
    if not place or int(place[1]) > len(lines):
        return f"{fault}. Correct the file."
    line = lines[int(place[1]) - 1].strip()
    if _DECIMAL_COMMA.search(line):
        return f"line {place[1]} has a decimal comma: {line[:100]}\nWrite numbers with a point, as in 0.5."
    if re.search("[“”‘’−–\xa0]", line):
        remedy = "Retype its quotes, minus signs and spaces: a word processor has changed them."
    elif re.search("twice|overwrite", fault, re.IGNORECASE):
        remedy = "Give each key once. In TOML, each table of a list starts with [[double brackets]]."
    elif "\\t" in fault:
        remedy = "Indent with spaces, not tabs."
    elif text.lstrip().startswith("{") and "\\" not in line:
        remedy = "JSON has no comments, no comma after a last entry, and text in double quotes."
    elif "\\" in line:
        remedy = "Write / in a path."
    else:
        remedy = (
            "Correct that line, or the one before. Text needs quotes, and a number has no unit or formula."
        )
    return f"{fault}: {line[:100]}\n{remedy}"
