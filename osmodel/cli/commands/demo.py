"""`osmodel demo`."""

from importlib import resources
from itertools import count
from pathlib import Path

from osmodel.cli import output
from osmodel.cli.commands import check
from osmodel.cli.options import Language, check_report


def command(lang: Language = "en", json: output.Json = False) -> None:
    """Cross-check a building on friction pendulums, and write its model file and report to this folder."""
    from osmodel.files import write_text

    check_report(None, lang)
    model, report = _free_names()
    write_text(model, resources.files("osmodel").joinpath("demo.toml").read_text(encoding="utf-8"))
    output.say(f"Wrote {model}")
    output.say(f"Running: osmodel check {model} --report {report}")
    check.command(model, report=report, lang=lang, json=json)


def _free_names() -> tuple[Path, Path]:
    """Return the first pair of names of which neither is taken."""
    stems = (f"osmodel-demo-{number}" if number > 1 else "osmodel-demo" for number in count(1))
    pairs = ((Path(f"{stem}.toml"), Path(f"{stem}.html")) for stem in stems)
    return next(pair for pair in pairs if not any(path.exists() or path.is_symlink() for path in pair))
