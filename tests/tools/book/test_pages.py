"""The papers' pages and the search box, from a book in which no lemma is proved."""

from collections import Counter

import pytest
from lxml import html

from formal.render.html import asset, page
from formal.tools.book.contents import Contents
from formal.tools.book.proving import Evidence
from formal.tools.book.reproductions import reproduction
from formal.tools.book.sampling import sample_smart_grid
from formal.tools.book.site import Book
from formal.tools.library.index import library
from formal.tools.library.lookup import matching
from formal.tools.library.ranking import folded
from tests.conftest import assert_fits
from theories.papers import PAPERS

# What a student types, and a part of the name that should come first.
SEARCHES = {
    "k out of n": "voting_gate",
    "2-out-of-3": "voting_gate",
    "OR gate": "prob_or_gate",
    "probability of an AND gate": "prob_and_gate",
    "mean time to failure of exponential": "mttf_exponential",
    "series system": "series_struct",
    "cold standby": "rel_cold_spare",
    "steady state availability": "steady_state_avail",
    "Weibull hazard rate": "hazard_weibull",
    "inclusion-exclusion": "inclusion_exclusion",
    "de Morgan": "compl_",
    "rare event approximation": "union_bound",
    "prob_mono": "prob_mono",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, contents = tmp_path_factory.mktemp("pages"), Contents(library())
    papers = contents.of_kind("paper")
    book = Book(library(), contents, Evidence(exhibits={it.file: reproduction(it.subject) for it in papers}))
    files = book.search_files() | {"book.css": "\n".join(map(asset, ("content.css", "page.css", "book.css")))}
    for here in papers:
        files[here.file] = page(
            "book/paper.html", book=book, contents=contents, here=here, before=None, after=None
        )
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")
    return folder


def rows(folder, paper):
    tree = html.fromstring((folder / f"paper-{paper}.html").read_text(encoding="utf-8"))
    found = tree.xpath("//div[@class='beside']//tr[td]")
    cells = [[" ".join(cell.text_content().split()) for cell in row] for row in found]
    return {first: rest for first, *rest in reversed(cells)}


def test_table_six_stands_beside_our_figures_and_a_simulation(folder):
    table = rows(folder, "ccd")
    assert table["0%"][:4] == [
        "11.0791226877×10−2 every digit agrees",
        "11.08×10−2 every digit agrees",
        "15.31×10−2 too high by 38%",
        "0.110791226877009 proved",
    ]
    assert table["25%"][0].endswith("too high by 2.9 parts in 10¹⁰")
    assert table["50%"][:4] == [*["not printed"] * 3, "0.0320461517210232 proved"]
    assert table["100%"][3:] == ["1.68254717074163×10−20 proved", "never seen below 3×10−6"]


def test_the_other_papers_say_what_agrees_and_what_is_lost(folder):
    assert rows(folder, "avail")["steady-state availability"][0] == "0.116618075802 every digit agrees"
    fault_trees = rows(folder, "fta")["10000"]
    assert [each.split()[0] for each in fault_trees] == [
        "0.607186216064",
        "0.611974461314",
        "0.610481616917667",
    ]
    assert rows(folder, "drbd")["10000"] == [
        "plot lost",
        "0.297224506482847 proved",
        "0.359315866803996 proved",
    ]
    assert rows(folder, "life")["life.thm8"][1:] == [
        "35.4475290779 every digit agrees",
        "35.4475290778936 proved",
    ]


def test_the_simulation_repeats_and_its_intervals_cover_as_often_as_they_claim():
    assert sample_smart_grid(1000, 7) == sample_smart_grid(1000, 7) != sample_smart_grid(1000, 8)
    intervals = [sample_smart_grid(1000, seed)[0].interval for seed in range(300)]
    assert 270 <= sum(low <= 0.110791226877009 <= high for low, high in intervals) < 297


def test_each_papers_page_loads_quietly_and_fits(folder, watched):
    with watched(folder) as tab:
        for paper in PAPERS:
            tab.goto((folder / f"paper-{paper.prefix}.html").as_uri())
            assert_fits(tab, paper.prefix)


def test_the_exact_statement_is_one_click_away(folder, watched):
    with watched(folder) as tab:
        tab.goto((folder / "paper-life.html").as_uri())
        entry = tab.locator("[id='life.thm4']")
        exact = entry.locator("details mi:text-is('survival_function')").first
        assert entry.locator("mi:text-is('R')").first.is_visible() and not exact.is_visible()
        entry.locator("summary").first.click()
        assert exact.is_visible()


def test_the_search_box_and_the_command_find_the_same_first(folder, watched):
    with watched(folder) as tab:
        tab.goto((folder / "paper-fta.html").as_uri())
        for query, expected in SEARCHES.items():
            tab.fill("input", query)
            listed = tab.locator("#search-results b").all_inner_texts()
            first = next(name for name in listed if name in library().entries)
            assert expected in first and first in listed[:2], (query, listed[:3])
            assert expected in matching(query)[0].name, query
        tab.fill("input", "fta.thm2")
        assert tab.locator("#search-results b").first.inner_text() == "fta.thm2"


def test_no_two_chapters_have_nearly_the_same_title():
    def told_by(title):
        return frozenset(folded(title).split()) - {"the", "a", "of", "and", "lifetime", "distribution"}

    titles = [each.title for each in Contents(library()).of_kind("chapter")]
    alike = Counter(map(told_by, titles))
    assert [title for title in titles if alike[told_by(title)] > 1] == []
