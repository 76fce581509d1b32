"""Commands, data and people's text, as Python and as Tcl."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from osmodel.errors import UnsupportedError
from osmodel.opensees.commands import Command

WIDTH = 100
INDENT = "    "


class Record(NamedTuple):
    """Stands in a command for the samples of a series, which the script lists apart."""

    number: int


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).rstrip()


def filled(words: Iterable[str]) -> list[str]:
    """Return words as lines that fit the page."""
    return textwrap.wrap(" ".join(words), WIDTH, break_long_words=False, break_on_hyphens=False)


class Python:
    """For OpenSeesPy."""

    template = "script.py.jinja"

    def comment(self, text: str) -> str:
        return f"# {_one_line(text)}"

    def literal(self, value: Any) -> str:
        if isinstance(value, Record):
            return f"*RECORDS[{value.number}]"
        if isinstance(value, list | tuple):
            inside = ", ".join(map(self.literal, value))
            return f"[{inside}]" if isinstance(value, list) else f"({inside})"
        text = repr(value)
        return f'"{text[1:-1]}"' if text.startswith("'") and '"' not in text else text

    def lines(self, commands: Sequence[Command]) -> list[str]:
        lines = []
        for name, *arguments in commands:
            if name == "#":
                lines.append(self.comment(arguments[0]))
                continue
            words = list(map(self.literal, arguments))
            call = "analyze_or_stop" if name == "analyze" else f"ops.{name}"
            whole = f"{call}({', '.join(words)})"
            if len(whole) <= 1.5 * WIDTH:
                lines.append(whole)
            else:
                lines += [f"{call}(", *(INDENT + line for line in filled(f"{w}," for w in words)), ")"]
        return lines


class Tcl:
    """For the OpenSees executable, whose commands differ from OpenSeesPy's in a few places."""

    template = "script.tcl.jinja"

    def comment(self, text: str) -> str:
        # Inside a procedure, Tcl counts the braces even of a comment.
        return "# " + re.sub(r"([\\{}])", r"\\\1", _one_line(text))

    def literal(self, value: Any) -> str:
        """Return a word that reads the same in a command and inside a list, in any system's encoding."""
        if isinstance(value, Record):
            return f"$::records({value.number})"
        if isinstance(value, list | tuple):
            return "{" + " ".join(map(self.literal, value)) + "}"
        if not isinstance(value, str):
            return "undefined" if value is None else repr(value)
        if re.fullmatch(r"[\w.-]+", value, re.ASCII):
            return value
        escaped = re.sub(r'([\\{}"$\[\]])', r"\\\1", value)
        return '"' + re.sub(r"[^ -~]", _code_units, escaped) + '"'

    def lines(self, commands: Sequence[Command]) -> list[str]:
        lines: list[str] = []
        rules: dict[int, Command] = {}
        block = None
        for name, *arguments in commands:
            if name in ("load", "eleLoad", "patch", "fiber") and block is not None:
                # Loads belong inside the braces of their pattern, and fibres inside those of their section.
                lines.insert(block, INDENT + " ".join(map(self.literal, (name, *arguments))))
                block += 1
            elif name == "#":
                lines.append(self.comment(arguments[0]))
            elif name == "beamIntegration":
                rules[arguments[1]] = (arguments[0], *arguments[2:])
            elif name == "element" and arguments[0] == "forceBeamColumn":
                words = "force_beam", *arguments[1:5], rules[arguments[5]], *arguments[6:]
                lines.append(" ".join(map(self.literal, words)))
            elif (name, *arguments[:1]) in (("pattern", "Plain"), ("section", "Fiber")):
                lines += [" ".join(map(self.literal, (name, *arguments))) + " {", "}"]
                block = len(lines) - 1
            else:
                lines += self._command(name, arguments)
        return lines

    def _command(self, name: str, arguments: list[Any]) -> list[str]:
        if "TensionOnly" in arguments:
            raise UnsupportedError(
                "stops.restitution: a stop that loses energy needs the material TensionOnly, which OpenSeesPy has "
                "and the OpenSees executable lacks. Export to a .py file, or leave 'restitution' out."
            )
        if name == "region" and "-rayleigh" in arguments and not arguments[arguments.index("-rayleigh") + 1]:
            # Older executables skip -eleOnly in silence. With no term on the mass, -ele is the same.
            arguments = ["-ele" if word == "-eleOnly" else word for word in arguments]
        words = ["analyze_or_stop" if name == "analyze" else name, *map(self.literal, arguments)]
        if len(" ".join(words)) <= 1.5 * WIDTH:
            return [" ".join(words)]
        return f" \\\n{INDENT}".join(filled(words)).splitlines()


def _code_units(found: re.Match[str]) -> str:
    digits = found[0].encode("utf-16-be", "surrogatepass").hex()
    return "".join(f"\\u{digits[start : start + 4]}" for start in range(0, len(digits), 4))
