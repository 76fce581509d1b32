"""What a model file asks to have designed. Its classes load only when a model has a design."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import core_schema

from osmodel.errors import suggest
from osmodel.values import Value

_KINDS = ("building", "bridge")


def _class(kind: str) -> type[Value]:
    return getattr(import_module(f"{__name__}.{kind}"), f"{kind.title()}Design")


def _validate(data: object, info: core_schema.ValidationInfo) -> Value:
    if not isinstance(data, Mapping):
        if any(isinstance(data, _class(kind)) for kind in _KINDS):
            assert isinstance(data, Value)
            return data
        raise ValueError(f"must be a table of keys, found {str(data)[:60]!r}.")
    kind = str(data.get("type", "bridge" if "spans" in data else "building")).strip().casefold()
    if kind not in _KINDS:
        raise ValueError(f"type {data['type']!r} is not known. {suggest(kind, _KINDS)}")
    return _class(kind).model_validate({**data, "type": kind}, context=info.context)


class _ByType:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.with_info_plain_validator_function(_validate)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        choice = handler(core_schema.union_schema([_class(kind).__pydantic_core_schema__ for kind in _KINDS]))
        # The other keys tell the kind, so a file need not.
        for table in map(handler.resolve_ref_schema, choice["anyOf"]):
            table["required"] = [key for key in table["required"] if key != "type"]
        return choice


if TYPE_CHECKING:
    from osmodel.model.design.bridge import BridgeDesign
    from osmodel.model.design.building import BuildingDesign

    Design = BuildingDesign | BridgeDesign
else:
    Design = Annotated[Value, _ByType()]
