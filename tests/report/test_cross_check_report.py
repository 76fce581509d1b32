"""The report of a cross-check, as text and in a browser."""

import os
import re
import shutil
import subprocess
from html import unescape

import pytest
from buildings import CONCRETE, LEAD, PENDULUM, SI, G, block, eccentric, el_centro, motion, oscillator, portal

import osmodel as om
from osmodel.report import cross_check, page, style

MARKUP = '<script>document.title="run"</script>{{ 7*7 }}$\\x{$'


@pytest.fixture(scope="module")
def check():
    damper = {"type": "viscous", "name": MARKUP, "between": ["base", "1"], "coefficient": 200}
    analyses = [om.Modal(name=MARKUP), el_centro(2.0, name="shaking")]
    return om.cross_check(eccentric(LEAD, title=MARKUP, dampers=[damper], analyses=analyses))


@pytest.fixture
def written(monkeypatch, tmp_path):
    """Return a report's text, without the cost of its pictures, and hold it to a whole translation."""
    pages = []

    def keeping(*name, **options):
        pages.append(page.Page(*name, **options))
        return pages[-1]

    def write(check, lang="en"):
        html = check.report(tmp_path / "report.html", lang=lang).read_text(encoding="utf-8")
        assert not pages[-1].translate.missing
        return html

    monkeypatch.setattr(style, "png", lambda figure, dpi: b"")
    monkeypatch.setattr(cross_check, "Page", keeping)
    return write


def section(html, name):
    return unescape(re.search(rf'id="{name}".*?</section>', html, re.DOTALL)[0])


def test_the_report_is_in_order_complete_and_inert(check, written):
    html = written(check)
    parts = ["verdict", "model", "records", "response", "comparison", "fixed-base", "versions"]
    assert re.findall(r'<\w+[^>]* id="([\w-]+)"', html) == parts
    assert 'class="verdict pass"' in html
    assert check.verdict in section(html, "verdict")
    assert "post_yield_stiffness = 400" in section(html, "model")
    assert "osmodel:elcentro-270" in section(html, "records")
    assert all(reason in section(html, "comparison") for reason in check.table["reason"])
    assert html.split("<details>")[1].split("</details>")[0].count("<tr class=") == len(check.table)
    twin = om.isolation.fixed_base(check.model).run("shaking", engine="statespace")
    assert f">{page.number(twin.levels.at['1', 'shear_x'])}<" in section(html, "fixed-base")
    assert "openseespy" in html
    assert "<script" not in html
    assert MARKUP in unescape(html)
    assert not re.search(r'(src|href)="(?!data:)', html)


def test_the_spanish_report_is_whole(check, written):
    html = written(check, "es")
    assert '<html lang="es">' in html
    assert "Base empotrada" in html
    assert "Cortante X (kN)" in html
    # Eight columns in Spanish fill a sheet of paper.
    assert max(row.count("<th>") + row.count("<th ") for row in section(html, "response").split("<tr")) <= 8


@pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
def test_an_impact_is_drawn_and_its_figures_are_marked(written):
    model = block(LEAD, stops=[om.Moat(clearance=0.02, stiffness=2e5, restitution=0.6)])
    result = model.run(om.History(x=motion([0, 4, 4, 0, 0, 0, 0], 0.05), substeps=50), engine="statespace")
    html = written(om.compare(result, result), "es")
    assert "Fuerza en los topes" in section(html, "response")
    assert "Topes: Fuerza (kN)\u00a0†" in section(html, "comparison")
    assert "† Depende de la rigidez" in section(html, "comparison")
    assert "Desplazamiento X (m)\u00a0†" not in html


def test_a_failure_comes_first_with_its_cause_and_warning(written):
    with pytest.warns(om.OsmodelWarning):
        found = om.cross_check(block(PENDULUM), om.History(x=motion([0] + [-2.1] * 100, 0.02), substeps=8))
    html = written(found, "es")
    assert 'class="verdict fail"' in html
    assert "singleFPBearing de OpenSees se aparta de la esfera" in section(html, "verdict")
    assert "substeps = 8" in section(html, "verdict")
    assert "alcanza u/R" in section(html, "warnings")
    assert re.search(r'<tr class="(\w+)"', section(html, "comparison"))[1] == "fail"


def test_what_was_not_checked_is_neither_green_nor_red(written):
    explicit = om.History(x="osmodel:elcentro-180", duration=1, method="central_difference")
    found = om.cross_check(block(LEAD), explicit)
    assert "OpenSees no puede integrar" in written(found, "es")
    html = written(found)
    assert '<section class="verdict" id="verdict">' in html
    assert "Nothing was cross-checked" in html


def test_a_beam_without_levels_gets_its_diagrams(written):
    beam = {"name": "B", "spans": [4, 5], "sections": "beam", "supports": ["fixed", "roller", "roller"]}
    model = om.Model(units=SI, **CONCRETE, beams=[beam], loads=[{"on": "B/*", "uniform": 10}])
    result = model.run(om.Static(dead=1), engine="statespace")
    assert "Cortante y momento flector" in written(om.compare(result, result), "es")


def test_code_analyses_and_their_envelope_are_reported(written):
    combinations = [{"dead": 1.2, "earthquake": 1}, {"dead": 0.9, "earthquake": 1}]
    analyses = [
        om.Spectral(spectrum="flat", direction="x"),
        om.EquivalentStatic(name="code", spectrum="flat", direction="x"),
        om.Envelope(earthquake="code", combinations=combinations),
    ]
    spectra = {"flat": {"periods": [0, 1], "sa": [0.3, 0.3]}}
    found = om.cross_check(
        portal(spectra=spectra, analyses=analyses, loads=[{"on": "*beam*", "uniform": 20}])
    )
    assert found.agree
    response = section(written(found, "es"), "response")
    assert f">{page.number(0.3 * 20 * G)}<" in response
    assert "Cortante y momento flector" in response


@pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
def test_a_pushover_shows_its_capacity_curve_and_its_hinges(written):
    sections = CONCRETE["sections"] | {"column": CONCRETE["sections"]["column"] | {"hinges": {"moment": 100}}}
    found = om.cross_check(portal(sections=sections), om.Pushover(displacement=0.02, steps=4))
    response = section(written(found, "es"), "response")
    assert "Curvas de capacidad" in response
    assert "Giro plástico (rad)" in response
    assert "Curvatura (1/m)" in response


def test_two_models_are_not_passed_off_as_one(written):
    results = [oscillator(period, 0.05).run(om.Modal(), engine="statespace") for period in (1, 2)]
    html = written(om.compare(*results))
    assert "different models" in html
    assert "independent state-space solver" not in html


def test_a_bad_path_or_language_writes_nothing(check, tmp_path):
    with pytest.raises(om.InputError, match=r"End it in \.html"):
        check.report(tmp_path / "model.toml")
    with pytest.raises(om.InputError, match="lang"):
        check.report(tmp_path / "report.html", lang="fr")
    assert not list(tmp_path.iterdir())


_PROBE = """<script>addEventListener("load", () => { const root = document.documentElement;
document.body.dataset.found = [[...document.images].filter(image => image.naturalWidth > 300).length,
  root.scrollWidth - root.clientWidth,
  document.querySelector("#verdict").getBoundingClientRect().bottom < 400] })
</script>"""


@pytest.mark.slow
def test_in_a_browser(check, tmp_path):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not browser:
        pytest.skip("needs Chromium, to show the report and print it")

    def open_page(path, *options):
        flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--window-size=800,900"]
        flags += [f"--user-data-dir={tmp_path / 'profile'}", *options]
        flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        command = [browser, *flags, path.as_uri()]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout

    report = check.report(tmp_path / "report.html", lang="es")
    html = report.read_text(encoding="utf-8")
    # The page forbids scripts. Its copy allows them, to be measured, and so that a name could run.
    copy = tmp_path / "measured.html"
    copy.write_text(re.sub("<meta http-equiv[^>]*>", _PROBE, html), encoding="utf-8")
    shown = open_page(copy, "--dump-dom")
    assert f'data-found="{html.count("<img")},0,true"' in shown
    assert "<title>Informe de verificación cruzada" in shown
    open_page(report, f"--print-to-pdf={tmp_path / 'report.pdf'}")
    pdf = (tmp_path / "report.pdf").read_bytes()
    assert 4 <= len(re.findall(rb"/Type\s*/Page\b", pdf)) <= 14
    assert len(re.findall(rb"/Subtype\s*/Image", pdf)) >= html.count("<img")
