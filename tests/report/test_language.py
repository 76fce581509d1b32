"""Spanish: the catalogues, and messages that were finished in English."""

import ast
import re
import tomllib
from functools import cache
from pathlib import Path

import pytest
from buildings import PENDULUM, block

import osmodel as om
from osmodel.report.language import Translator, sentences
from osmodel.report.page import Page
from osmodel.results import tolerances

PACKAGE = Path(om.__file__).parent
HOLE = re.compile(r"\{(\w*)[^{}]*\}")


def catalogue(name):
    return tomllib.loads((PACKAGE / "report" / "spanish" / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def source_sentences():
    """Return each sentence of each string in the source, as the texts between its holes."""
    found = set()
    for file in PACKAGE.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        pieces = {piece for node in nodes if isinstance(node, ast.JoinedStr) for piece in node.values}
        for node in nodes:
            if isinstance(node, ast.JoinedStr):
                text = "".join(each.value if isinstance(each, ast.Constant) else "{}" for each in node.values)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in pieces:
                text = node.value
            else:
                continue
            found |= {tuple(HOLE.split(sentence.strip())[::2]) for sentence in sentences(text)}
    return found


def is_in_the_source(english):
    """Return whether a sentence of the source, or a clause, gives most of these words and contradicts none."""
    words = len(HOLE.sub("", english))
    for texts in source_sentences():
        if sum(map(len, texts)) > words / 2 and max(texts, key=len) in english:
            match = re.fullmatch if texts[-1].endswith(".") else re.search
            if match(".*".join(map(re.escape, texts)), english):
                return True
    return False


def test_every_catalogued_message_is_still_in_the_source():
    assert [line for line in catalogue("messages") if line.endswith(".") and not is_in_the_source(line)] == []


@pytest.mark.parametrize(
    "reworded",
    ["Bearing {name} goes into some tension.", "All are resampled at {step} s each.", "Check {it}."],
)
def test_a_reworded_message_would_be_noticed(reworded):
    assert not is_in_the_source(reworded)


def test_no_catalogued_message_is_taken_for_an_earlier_one():
    spanish = Translator("es", "plots", "cross_check")
    for english, wanted in catalogue("messages").items():
        if english.endswith("."):
            values = {hole: hole.upper() for hole in HOLE.findall(english)}
            assert spanish.message(english.format(**values)) == wanted.format(**values)


@pytest.mark.parametrize("name", ["page", "messages", "plots", "cross_check", "manual"])
def test_a_translation_keeps_every_name_and_number(name):
    for english, spanish in catalogue(name).items():
        assert set(HOLE.findall(spanish)) == set(HOLE.findall(english)), english


def test_every_reason_has_its_spanish():
    spanish = Translator("es")
    for value in vars(tolerances).values():
        for found in value.values() if isinstance(value, dict) else [value]:
            if isinstance(found, tolerances.Tolerance):
                spanish.message(found.reason)
    assert not spanish.missing


def test_real_warnings_are_translated_around_the_users_names():
    name, spectra = "Dir. X {0} <b>", {"flat": {"periods": [0, 9], "sa": [0.9, 0.9]}}
    analysis = om.Spectral(name=name, spectrum="flat", direction="x", displacement=0.1)
    with pytest.warns(om.OsmodelWarning):
        warned = (
            block(PENDULUM | {"capacity": 0.2}, spectra=spectra).run(analysis, engine="statespace").warnings
        )
    spanish = Translator("es")
    text = " ".join(map(spanish.message, warned))

    assert not spanish.missing
    assert f"El análisis {name!r} usa su espectro" in text
    assert f"En el análisis {name!r}, el aislador 1 ('it') desliza" in text


def test_a_count_of_members_is_translated():
    text = Translator("es").message("The modes leave out the P-delta of 'A and B' and 2 more.")
    assert text == "Los modos omiten el efecto P-delta de 'A and B' y 2 más."


@pytest.mark.parametrize(
    ("lang", "shown"),
    [
        ("es", '<p><span lang="en">Level &lt;b&gt; is odd.</span> Compruébelo.</p>'),
        ("en", "<p>Level &lt;b&gt; is odd. Check it.</p>"),
    ],
)
def test_a_sentence_without_its_spanish_stays_and_is_marked_as_english(lang, shown):
    page = Page("page", lang=lang)
    assert shown in page.render(title="", warnings=[page.translate.message("Level <b> is odd. Check it.")])
