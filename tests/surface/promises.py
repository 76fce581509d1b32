"""What programs may rely on, gathered from the product: a name, and the words that it takes or gives.

A word without "=" is required. One that starts with a number may be passed by position.
"""

import dataclasses
import inspect
import re
import typing

import pydantic
import typer.main

import osmodel
from osmodel.cli.main import application
from osmodel.schema import json_schema

BUILT_BY_USERS = {"Component", "Record"}
"""The classes with a public constructor, beside the values. All others are only ever returned."""


def python():
    """Yield each package's names, with the members of its classes and of every class that they return."""
    packages = [osmodel, *filter(inspect.ismodule, (getattr(osmodel, name) for name in osmodel.__all__))]
    named = {}
    for package in packages:
        yield f"package {package.__name__}", sorted(package.__all__)
        for name in sorted(package.__all__):
            value = getattr(package, name)
            if inspect.isclass(value) or inspect.isfunction(value):
                named.setdefault(value, f"{package.__name__}.{name}")
    waiting = list(named)
    for value in waiting:
        if inspect.isfunction(value):
            yield f"call {named[value]}", _parameters(value)
            hints = [value.__annotations__.get("return")]
        else:
            hints = yield from _members(value, named[value])
        for reached in _classes_in(hints):
            if not any(inspect.isclass(known) and issubclass(known, reached) for known in named):
                named[reached] = f"(returned) {reached.__name__}"
                waiting.append(reached)


def _members(kind, name):
    if issubclass(kind, BaseException):
        yield f"bases {name}", [base.__name__ for base in kind.__mro__[1:-2]]
        return []
    fields = {}
    if issubclass(kind, pydantic.BaseModel):
        fields = {key: field.annotation for key, field in kind.model_fields.items()}
        yield f"call {name}", [_keyword(key, field) for key, field in kind.model_fields.items()]
    elif dataclasses.is_dataclass(kind):
        fields = {field.name: field.type for field in dataclasses.fields(kind)}
    elif inspect.isfunction(kind.__init__):
        fields = dict.fromkeys(re.findall(r"self\.(\w+)", inspect.getsource(kind.__init__)))
    if kind.__name__ in BUILT_BY_USERS:
        yield f"call {name}", _parameters(kind)
    own = [base for base in kind.__mro__ if base.__module__.startswith("osmodel")]
    members = {key: member for base in reversed(own) for key, member in vars(base).items()}
    members = {key: member for key, member in members.items() if _public(key)}
    hints = [hint for key, hint in fields.items() if _public(key)]
    given = fields if issubclass(kind, pydantic.BaseModel) else ()
    yield f"members {name}", sorted(key for key in {*members, *fields} if _public(key) and key not in given)
    for key, member in sorted(members.items()):
        function = getattr(member, "fget", None) or getattr(member, "func", None) or getattr(kind, key, None)
        if inspect.isroutine(function):
            hints.append(function.__annotations__.get("return"))
        if callable(getattr(kind, key, None)) and key != "replace":
            yield f"call {name}.{key}", _parameters(function)
    return hints


def _public(name):
    return name in ("__call__", "__getitem__") or not name.startswith(("_", "model_config", "model_post"))


def _keyword(key, field):
    return key if field.is_required() else f"{key}={_brief(field.get_default(call_default_factory=True))}"


def _parameters(function):
    listed = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    return [
        ("*" if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD) else "")
        + ("" if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) else f"{place}:")
        + one.name
        + ("" if one.default is one.empty else f"={_brief(one.default)}")
        for place, one in enumerate(listed, start=1)
    ]


def _brief(default):
    if isinstance(default, tuple) and len(default) > 4:
        return f"({len(default)}_values)"
    return repr(default).replace(", ", ",").replace(" ", "_")


def _classes_in(hints):
    """Yield osmodel's classes in some annotations."""
    for hint in hints:
        if typing.get_origin(hint) is not typing.Literal and typing.get_args(hint):
            yield from _classes_in(typing.get_args(hint))
        elif inspect.isclass(hint) and hint.__module__.startswith("osmodel") and _public(hint.__name__):
            yield hint


def commands():
    """Yield each command's arguments and flags."""
    program = typer.main.get_command(application())
    yield "commands", sorted(program.commands)
    for name, command in {"": program, **program.commands}.items():
        words, place = [], 0
        for one in command.params:
            default = "" if one.required else f"={_brief(one.default)}"
            if one.param_type_name == "argument":
                place += 1
                words.append(f"{place}:argument{default}")
            else:
                words += [f"{flag}{default}" for flag in (*one.opts, *one.secondary_opts)]
        yield f"call osmodel {name}".strip(), words


def choices():
    """Yield the words that each key of a file may be. The keys themselves are the classes' keywords."""
    tables = json_schema("study")["$defs"] | json_schema("model")["$defs"]
    for name, table in sorted(tables.items()):
        keys = next((one for one in table.get("anyOf", ()) if "properties" in one), table).get(
            "properties", {}
        )
        for key, entry in keys.items():
            if words := sorted({_brief(word) for word in _listed(entry)}):
                yield f"choices {name}.{key}", words


def _listed(entry):
    if isinstance(entry, dict) and "properties" not in entry:
        yield from entry.get("enum", ())
        yield from [entry["const"]] if "const" in entry else ()
        for key in ("anyOf", "oneOf", "items", "additionalProperties"):
            yield from _listed(entry.get(key))
    elif isinstance(entry, list):
        for inner in entry:
            yield from _listed(inner)


def json_keys(title, document, by_name=()):
    """Yield the keys at each place of a JSON document. Beneath a key in `by_name` are the user's own names."""
    found = {}

    def visit(value, place, named=False):
        if isinstance(value, list):
            for item in value:
                visit(item, f"{place}[]")
        elif isinstance(value, dict):
            if not named:
                found.setdefault(place, set()).update(value)
            for key, item in value.items():
                visit(item, f"{place}.{'*' if named else key}", not named and key in by_name)

    visit(document, "")
    for place, keys in found.items():
        yield f"json {title} {place}".strip(), sorted(key.replace(" ", "_") for key in keys)


def broken(promised, found):
    """Return each way in which a program written against `promised` would fail on `found`."""
    faults = []
    for name, words in promised.items():
        now = found.get(name)
        if now is None:
            faults.append(f"{name} is gone")
            continue
        bare = {word.partition("=")[0] for word in now}
        faults += [f"{name} has lost {word}" for word in words if word not in now and word not in bare]
        if name.startswith("call"):
            added = [word for word in now if word not in words and "=" not in word and word[0] != "*"]
            faults += [f"{name} now requires {word}" for word in added]
    return faults
