"""Reports in English or Spanish.

English text is its own key. Each report keeps its Spanish in `spanish/NAME.toml`, as lines such as

    "Peak drift of {level}" = "Deriva máxima de {level}"

Every report also has `spanish/page.toml`, and the warnings and refusals of `spanish/messages.toml`. Numbers
keep their decimal point.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from osmodel.errors import InputError, suggest

if TYPE_CHECKING:
    from markupsafe import Markup

LANGUAGES = ("en", "es")
_PHRASES = {"members": "{name} and {count} more", "device": "isolator {number}"}
"""The holes of a message that may hold words of ours, and those words."""


class Translator:
    """A function from English text to the reader's: `_("Level {name}", name=level.name)`.

    Pass users' text as a value, never as the text. Text that no catalogue has stays in English and joins
    `missing`, which a report's test should find empty.
    """

    def __init__(self, lang: str = "en", *catalogues: str) -> None:
        self.lang = str(lang).casefold()
        if self.lang not in LANGUAGES:
            raise InputError(f"lang: {lang!r} is not known. {suggest(lang, LANGUAGES)}")
        self.missing: set[str] = set()
        self._words: dict[str, str] = {}
        for name in ("page", "messages", *catalogues) if self.lang == "es" else ():
            self._words |= _spanish(name)

    def __call__(self, text: str, /, **values: object) -> str:
        if text and self.lang != "en" and text not in self._words:
            self.missing.add(text)
        found = self._words.get(text, text)
        return found.format(**values) if values else found

    def message(self, text: str) -> str:
        """Translate text that was finished elsewhere, such as a warning, a sentence at a time.

        A catalogue's `"It reaches {size}."` matches that sentence with anything in the place of `{size}`.
        On a page, pass the outcome through `marked`.
        """
        return " ".join(map(self._sentence, sentences(text)))

    def marked(self, text: str) -> "Markup":
        """Return translated text as HTML, in which each sentence that stayed in English says so."""
        from markupsafe import Markup

        stayed = sorted((found for found in self.missing if found.endswith(".")), key=len, reverse=True)
        parts = re.split(f"({'|'.join(map(re.escape, stayed))})", text) if stayed else [text]
        span = Markup('<span lang="en">{}</span>')
        return Markup().join(span.format(part) if at % 2 else part for at, part in enumerate(parts))

    def _sentence(self, text: str) -> str:
        for english, spanish in () if text in self._words else self._words.items():
            # Only a whole sentence is a pattern: a short label would match too much.
            if english.endswith(".") and (found := _pattern(english).fullmatch(text)):
                return spanish.format(**{hole: self._phrase(hole, found[hole]) for hole in found.groupdict()})
        return self(text)

    def _phrase(self, hole: str, text: str) -> str:
        found = _pattern(_PHRASES[hole]).fullmatch(text) if hole in _PHRASES else None
        return self(_PHRASES[hole], **found.groupdict()) if found else text


def sentences(text: str) -> list[str]:
    """Return a message's sentences. A stop within a quoted name, as in 'Dir. X', ends none."""
    return re.findall(r"((?:(?<!\w)'[^']*'|.)+?)(?:(?<=\.) (?=[A-Z])|\Z)", text, re.DOTALL)


@cache
def _pattern(english: str) -> re.Pattern[str]:
    parts = re.split(r"\{(\w+)\}", english)
    names = parts[1::2]
    if len(set(names)) < len(names):
        return re.compile(re.escape(english))
    return re.compile("".join(f"(?P<{p}>.+)" if i % 2 else re.escape(p) for i, p in enumerate(parts)))


@cache
def _spanish(name: str) -> dict[str, str]:
    return tomllib.loads((Path(__file__).parent / "spanish" / f"{name}.toml").read_text(encoding="utf-8"))
