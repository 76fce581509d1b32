"""From the `code` and `edition` of a table to the class that knows them."""

import re
from collections.abc import Mapping
from importlib import import_module
from typing import Annotated, Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import core_schema

from osmodel.codes.coded import CodeSpectrum
from osmodel.errors import ModelError, suggest

# Classes go by name, so that a model pays only for the code that it uses.
_CLASSES = {
    "Aguiar": {"2016": "Aguiar_2016"},
    "ASCE 7": {"2016": "Asce7_2016"},
    "CIRSOC 103": {"1991": "Cirsoc103_1991", "2018": "Cirsoc103_2018"},
    "E.030": {"2018": "E030_2018", "2026": "E030_2026"},
    "E.031": {"2019": "E031_2019"},
    "Eurocode 8": {"2004": "Eurocode8_2004"},
    "NCh433": {"2011": "NCh433_2011"},
    "NCh2745": {"2003": "NCh2745_2003"},
    "NEC": {"2015": "Nec_2015"},
    "NSR": {"2010": "Nsr_2010"},
}
_OTHER_NAMES = {
    "ASCE 7-16": "ASCE 7",
    "INPRES-CIRSOC 103": "CIRSOC 103",
    "EC8": "Eurocode 8",
    "EN 1998-1": "Eurocode 8",
    "NEC-15": "NEC",
    "NEC-SE-DS": "NEC",
    "NSR-10": "NSR",
}


def code_spectrum(data: Mapping[str, Any]) -> CodeSpectrum:
    """Build the spectrum that the keys `code` and `edition` name, from the rest of the keys."""
    try:
        kind, keys = _choose(data)
    except ValueError as fault:
        raise ModelError(f"Design spectrum: {fault}") from None
    return kind._parse(keys, f"{keys['code']} ({keys['edition']})")


def _letters(name: object) -> str:
    return re.sub(r"[\s._-]", "", str(name)).casefold()


def _class(name: str) -> type[CodeSpectrum]:
    return getattr(import_module("osmodel.codes"), name)


def _choose(data: object) -> tuple[type[CodeSpectrum], dict[str, Any]]:
    """Return the class that a table names, and the table with its code and edition as they are listed."""
    codes = suggest("", _CLASSES)
    if not isinstance(data, Mapping):
        raise ValueError(f"must be a table with the keys 'code' and 'edition', found {str(data)[:60]!r}.")
    if "code" not in data:
        raise ValueError(f"the key 'code' is missing. {codes}")
    spellings = {_letters(name): name for name in _CLASSES}
    spellings |= {_letters(other): name for other, name in _OTHER_NAMES.items()}
    code = spellings.get(_letters(data["code"]))
    if code is None:
        raise ValueError(f"code {data['code']!r} is not known. {codes}")
    editions = _CLASSES[code]
    known = f"Known editions of {code}: {', '.join(editions)}."
    if "edition" not in data:
        raise ValueError(f"the key 'edition' is missing. {known}")
    written = str(data["edition"]).strip().removesuffix(".0").rpartition("-")[2]  # Also "7-16".
    edition = next((year for year in editions if written in (year, year[2:])), None)
    if edition is None:
        raise ValueError(
            f"edition {data['edition']!r} is not known. {known} For another, give 'periods' and 'sa'."
        )
    return _class(editions[edition]), {**data, "code": code, "edition": int(edition)}


def _validate(data: object) -> CodeSpectrum:
    if isinstance(data, CodeSpectrum):
        return data
    kind, keys = _choose(data)
    return kind.model_validate(keys)


def _dump(spectrum: Any, info: core_schema.SerializationInfo) -> Any:
    if not isinstance(spectrum, CodeSpectrum):
        return spectrum  # Another branch of a union.
    keys = spectrum.model_dump(
        mode=info.mode,
        exclude_unset=info.exclude_unset,
        exclude_defaults=info.exclude_defaults,
        exclude_none=info.exclude_none,
    )
    return spectrum.model_dump(include={"code", "edition"}) | keys


class _ByCodeAndEdition:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        dump = core_schema.plain_serializer_function_ser_schema(_dump, info_arg=True)
        return core_schema.no_info_plain_validator_function(_validate, serialization=dump)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        names = [name for editions in _CLASSES.values() for name in editions.values()]
        choice = handler(core_schema.union_schema([_class(name).__pydantic_core_schema__ for name in names]))
        for table in map(handler.resolve_ref_schema, choice["anyOf"]):
            table["required"] = list(dict.fromkeys(["code", "edition", *table.get("required", [])]))
        return choice


AnyCodeSpectrum = Annotated[CodeSpectrum, _ByCodeAndEdition()]
"""The type of a field that takes any code's spectrum, or a table with `code` and `edition`."""
