"""`study.json`: what a folder's rows rest on, so that a change is noticed and never mixed with them."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from osmodel.errors import InputError, warn
from osmodel.files import read_text, write_text
from osmodel.model.file import tables
from osmodel.studies.variation import structure
from osmodel.versions import versions

if TYPE_CHECKING:
    from osmodel.studies.plan import Plan

FORMAT = 1
"""The version of a study's folder."""
NAME = "study.json"
_MEGABYTES = 500
_KEYS = {"study": dict, "settings": dict, "records": dict, "checksums": dict, "versions": list, "runs": int}
_KEYS |= {"tolerances": dict, "warnings": list}


def describe(plan: "Plan", earlier: dict[str, Any] | None, folder: Path) -> dict[str, Any]:
    """Return the manifest of a plan; refuse one whose rows would not be those of the earlier manifest."""
    study = plan.study
    stated = tables(study.replace(model=structure(study.model), **_without_samples(plan)))
    manifest = {
        "format": FORMAT,
        "study": stated,
        "settings": _settings(plan),
        "records": plan.records,
        "checksums": {name: about["checksum"] for name, about in plan.records.items()},
        "versions": [versions("pyarrow")],
        "runs": len(plan.cases),
        "tolerances": plan.tolerances,
        "warnings": plan.warnings,
    }
    manifest = json.loads(json.dumps(manifest))
    if earlier is None:
        return manifest
    if changes := list(_changes(earlier, manifest)):
        shown = "".join(f"\n  {change}" for change in changes[:8]) + "\n  ..." * (len(changes) > 8)
        raise InputError(
            f"{folder} holds runs of a study that has changed since:{shown}\nChoose another folder, or give "
            "--restart (restart=True), which moves those runs to a subfolder."
        )
    manifest["checksums"] = earlier["checksums"] | manifest["checksums"]
    now, before = manifest["versions"][0], earlier["versions"]
    manifest["versions"] = before if now in before else [*before, now]
    if now not in before:
        listed = ", ".join(_differences(before[-1], now, ""))
        warn(f"{folder} was begun with other versions ({listed}). To repeat its runs with these, restart it.")
    return manifest


def read_manifest(folder: Path) -> dict[str, Any]:
    """Return a folder's manifest."""
    path = folder / NAME
    if not path.exists():
        raise InputError(f"{folder} holds no study: {NAME} is missing. Check the path.")
    try:
        manifest = json.loads(read_text(path, megabytes=_MEGABYTES))
        version = manifest["format"]
    except (ValueError, TypeError, KeyError, RecursionError):
        manifest, version = {}, None
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"{path} has format {version}, from a newer osmodel: this one reads format {FORMAT}. Upgrade "
            "osmodel, and leave the folder as it is."
        )
    if version != FORMAT or not all(isinstance(manifest.get(key), kind) for key, kind in _KEYS.items()):
        raise InputError(
            f"{path} is damaged, or is not that of a study's results. Restore it, or choose another folder."
        )
    return manifest


def write_manifest(folder: Path, manifest: dict[str, Any]) -> None:
    """Write a folder's manifest."""
    write_text(folder / NAME, json.dumps(manifest, indent=1, ensure_ascii=False) + "\n")


def _without_samples(plan: "Plan") -> dict[str, Any]:
    """Records that came as arrays are kept by name and checksum alone."""

    def brief(sources: Any) -> Any:
        return sources and [
            {"name": source.name, "x": "osmodel:not-kept"} if _holds_samples(source) else source
            for source in sources
        ]

    study = plan.study
    stripes = [stripe.replace(records=brief(stripe.records)) for stripe in study.stripes]
    return {"records": brief(study.records)} | ({"stripes": stripes} if stripes else {})


def _holds_samples(source: Any) -> bool:
    return any(getattr(getattr(source, axis, None), "values", None) for axis in "xyz")


def _settings(plan: "Plan") -> dict[str, Any]:
    """Return all that a row depends on, other than the model, its record and its own cells."""
    study = plan.study
    return study.model_dump(
        mode="json", include={"engine", "duration", "substeps", "intensity", "floor_spectra", "series"}
    ) | {
        "scaled_by": study._ladder,
        "vary": [[one._column, one.key, one.relative] for one in study.vary],
        "columns": {name: kind.__name__ for name, kind in plan.columns.items()},
    }


def _changes(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    first, second = (
        {key: value for key, value in manifest["study"].get("model", {}).items() if key != "title"}
        for manifest in (old, new)
    )
    yield from _differences(first, second, "model")
    yield from _differences(old["settings"], new["settings"], "")
    for name, checksum in new["checksums"].items():
        if old["checksums"].get(name, checksum) != checksum:
            yield f"the record {name!r} has other samples or other components"


def _differences(old: Any, new: Any, path: str) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), f"{path}.{key}".lstrip("."))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True), start=1):
            yield from _differences(*pair, f"{path}[{number}]")
    elif old != new:
        was, now = ("absent" if value is None else json.dumps(value)[:60] for value in (old, new))
        yield f"{path} was {was}, and is {now}"
