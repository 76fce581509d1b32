"""`osmodel doctor`."""

import math
from typing import Any

import typer

from osmodel.cli import output


def command(json: output.Json = False) -> None:
    """Say which engines work here, and why not. Exits with 1 if one does not."""
    import platform

    from osmodel.analyses.run import ENGINES
    from osmodel.versions import versions

    faults = {engine: _fault(engine) for engine in ENGINES}
    found = versions("pydantic", "opsvis")
    system, cache = f"{platform.system()} {platform.machine()}", _cache()
    if json:
        engines = {name: {"works": not fault, "reason": fault} for name, fault in faults.items()}
        output.print_json({"engines": engines, "system": system, "versions": found, "cache": cache})
    else:
        print("Engines, each tried on an oscillator with a known answer")
        for name, fault in faults.items():
            print(f"  {name:<12}{f'DOES NOT WORK: {fault}' if fault else 'works'}")
        print(f"\nVersions, on {system}")
        for name, version in found.items():
            print(f"  {name:<12}{version}")
        print("\nCompiled loops")
        if cache["folder"]:
            print(f"  {cache['entries']} kept in {cache['folder']}")
        else:
            print("  None can be kept, so every run compiles. Set NUMBA_CACHE_DIR to a writable folder.")
    if any(faults.values()):
        raise typer.Exit(1)


def _fault(engine: str) -> str | None:
    """Release an undamped oscillator: after half its period it is as far out on the other side."""
    from osmodel.model.model import Model

    release = {"type": "history", "initial": [{"level": "top", "ux": 1}], "duration": 0.5, "dt": 0.01}
    tables = {
        "units": {"force": "kN", "length": "cm"},
        "planar": True,
        "levels": [{"name": "top", "elevation": 300, "mass": 1}],
        "planes": [{"name": "spring", "type": "springs", "stiffness": [math.tau**2]}],
        "damping": {"ratio": 0},
        "analyses": [release],
    }
    try:
        found = Model.model_validate(tables).run(engine=engine).series()["ux", "top"].iloc[-1]
    except Exception as fault:  # Whatever a broken installation raises is the diagnosis.
        return str(fault) or repr(fault)
    return None if abs(found + 1) < 0.01 else f"it gives {found:.4g}, and the answer is -1. Reinstall it."


def _cache() -> dict[str, Any]:
    from pathlib import Path

    try:
        from osmodel.statespace import stepping
    except (ImportError, OSError):
        return {"folder": None, "entries": 0}
    caches = (getattr(value, "_cache", None) for value in vars(stepping).values())
    folder = next(filter(None, (getattr(cache, "cache_path", None) for cache in caches)), None)
    return {"folder": folder, "entries": len(list(Path(folder).glob("*.nbc"))) if folder else 0}
