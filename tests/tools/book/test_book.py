"""The whole book, built once as a user builds it, and then read: as files, and in a browser."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from lxml import html

from formal.tactics import Lemma
from formal.tools.library.index import library
from tests.conftest import assert_fits
from theories.papers import PAPERS

ROOT = Path(__file__).parents[3]
KINDS_OF_PAGE = [
    "index.html", "part-fault-trees.html", "fault-trees-gates.html", "case-studies-solar-array.html",
    "study-smart-grid.html", "paper-fta.html", "paper-ccd.html", "errata.html",
    "notation.html", "trust.html",
]  # fmt: skip

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a book")
    (folder / "my notes.txt").write_text("mine")
    command = [sys.executable, "-m", "formal", "book", str(folder), "--jobs", "1", "--json"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    return folder, json.loads(done.stdout)


@pytest.fixture(scope="module")
def pages(built):
    return {path.name: html.fromstring(path.read_text(encoding="utf-8")) for path in built[0].glob("*.html")}


@pytest.fixture(scope="module")
def articles(pages):
    return {each.get("id"): each for page in pages.values() for each in page.xpath("//article[@id]")}


def words(element):
    return " ".join(element.text_content().split())


def listed(article, title):
    return article.xpath(".//dt[. = $title]/following-sibling::dd[1]//code/text()", title=title)


def test_it_says_what_it_wrote_and_leaves_the_rest(built):
    folder, said = built
    assert {each.name for each in folder.iterdir()} == {*said["files"], "my notes.txt", ".formal-book.json"}
    assert (folder / "my notes.txt").read_text() == "mine"
    lemmas = [each for each in library().entries.values() if isinstance(each, Lemma)]
    assert (said["theorems"], said["results"]) == (len(lemmas) - len(library().axioms), 129)


def test_every_link_leads_to_a_place_in_the_book(built, pages):
    ids = {name: page.xpath("//@id") for name, page in pages.items()}
    assert [name for name, own in ids.items() if len(own) != len(set(own))] == []
    places = {*built[1]["files"], *(f"{name}#{each}" for name, own in ids.items() for each in own)}
    index = (built[0] / "search-index.js").read_text().removeprefix("const BOOK_INDEX = ").rstrip(";\n")
    links = {row[2] for row in json.loads(index)} | {
        name + link if link.startswith("#") else link
        for name, page in pages.items()
        for link in page.xpath("//@href | //@src")
        if not link.startswith("data:")
    }
    assert links - places == set() and set(pages) <= links


def test_every_entry_is_typeset_and_every_theorem_has_its_proof(articles):
    for name, entry in library().entries.items():
        formulas = "".join(articles[name].xpath("dl//math//text()"))
        assert formulas and "…" not in formulas.replace(",…,", ""), name  # nothing is cut short
        if isinstance(entry, Lemma) and name not in library().axioms:
            assert articles[name].xpath(".//dt[. = 'Axioms']") and articles[name].xpath(".//ol"), name


def test_a_theorem_shows_its_source_uses_and_trust(articles):
    gate = articles["prob_or_gate_of_indep"]
    assert "mutual_indep(L)" in words(gate.xpath("dl/dd")[0])
    assert "Source: fta.thm2, in W. Ahmed and O. Hasan (2015)" in words(gate)
    assert "prob_or_gate" in listed(gate, "Uses") and listed(gate, "Axioms") == []
    assert "prob_or_gate_of_indep" in listed(articles["prob_or_gate"], "Used by")
    assert (
        listed(articles["exp_zero"], "Axioms")
        == library().entries["exp_zero"].theorem.rests_on("axiom")
        != []
    )
    assert "the corrected form of fta.thm4" in words(articles["prob_solar_ft_exponential"])


def test_each_paper_maps_all_its_results_and_each_erratum_is_there(pages, articles):
    for paper in PAPERS:
        assert pages[f"paper-{paper.prefix}.html"].xpath("//article/@id") == paper.ids
    for result in library().results.values():
        badges = [f"badge {each}" for each in (result.status, result.fault) if each]
        assert articles[result.id].xpath("h3/span/@class") == badges
        assert ("Narrower" in words(articles[result.id])) == bool(result.narrower)
        if result.erratum:
            assert result.id in listed(articles[result.erratum.label], "Concerns")


def test_the_case_studies_have_diagrams_curves_and_proved_figures(pages):
    figures = {
        "drive-by-wire": ["0.937587129070591"],
        "shuffle-exchange": ["0.359315866803996", "0.297224506482847"],
        "smart-grid": ["0.110791226877009", "1.68254717074163×10−20"],
    }
    for study, values in figures.items():
        page = pages[f"study-{study}.html"]
        assert page.xpath("//svg") and len(page.xpath("//img[@class='plot']")) == 2
        assert set(page.xpath("//td/span[contains(@class, 'badge')]/text()")) == {"proved"}
        assert [each for each in values if each not in words(page)] == []


def test_each_paper_has_its_figures_beside_ours(pages):
    for paper in PAPERS:
        assert pages[f"paper-{paper.prefix}.html"].xpath("//div[@class='beside']//td//span[. = 'proved']")


def test_fault_trees_come_early_and_foundations_are_marked(pages):
    route = ["index.html"]
    while onward := pages[route[-1]].xpath("//a[@rel='next']/@href"):
        route += onward
    assert sorted(route) == sorted(pages) and route.index("fault-trees-gates.html") < 8
    assert "technical foundation" in words(pages["foundations-calculus-limits.html"].xpath("//main")[0])
    assert "technical foundation" not in words(pages["fault-trees-gates.html"].xpath("//main")[0])


def test_each_kind_of_page_loads_quietly_and_fits(built, watched):
    with watched(built[0]) as tab:
        for name in KINDS_OF_PAGE:
            tab.goto((built[0] / name).as_uri())
            tab.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            assert_fits(tab, name)


def test_links_and_search_work_in_a_browser(built, watched):
    with watched(built[0]) as tab:
        tab.goto((built[0] / "index.html").as_uri())
        tab.click("main a:text-is('fault trees')")
        tab.click("main a:has-text('prob_voting_gate_binomial')")
        tab.wait_for_url("**/fault-trees-voting.html#prob_voting_gate_binomial")
        assert tab.locator(":target munder").first.bounding_box()["height"] > 25

        tab.keyboard.press("/")
        tab.keyboard.type("fta.thm2")
        tab.keyboard.press("Enter")
        tab.wait_for_url("**/paper-fta.html#fta.thm2")

        tab.fill("input", "RARE event approximation")
        tab.click("#search-results a:has-text('union_bound')")
        tab.wait_for_url("**#union_bound")

        tab.fill("input", '<b>&"zq')
        assert tab.inner_text("#search-results") == 'Nothing found for “<b>&"zq”'
