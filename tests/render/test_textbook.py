"""The textbook's notation reads well, and hides nothing that the truth of a statement depends on."""

import pytest
from lxml import html

from formal import kernel as k
from formal.render.text import line, ranges_text, statement_text
from formal.render.textbook import Textbook
from formal.tactics import REAL, Lambda, Lemma, Var
from formal.tools.library.index import library


def written(*claims):
    style = Textbook(claims)
    legend = [f"{letter} is {name} of {lifetime}" for letter, _, lifetime, name in style.legend]
    return [line(style.layout(each)) for each in claims] + list(map(line, style.lists)) + legend


def stated(name):
    lemma = library().entries[name]
    return written(*lemma.given, lemma.shows)


def symbol(name):
    return library().entries[name].symbol


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        (
            "prob_or_gate_of_indep",
            ["P(OR_FT_gate(L)) = 1 − ∏_(i = 1)^n (1 − P(A_i))", "L = [A_1, …, A_n], n ≥ 0"],
        ),
        ("prob_nand_gate_of_indep", ["L = [A_1, …, A_n], n ≥ 0", "M = [B_1, …, B_m], m ≥ 0"]),
        ("survival_exponential", ["λ > 0", "R(t) = e^(−λ·t)", "R is survival_function of X"]),
        ("reliability_of_exp_dist", ["R(t) = e^(−λ·t)", "R is Reliability of X"]),
        ("rel_of_exp_dist", ["R(t) = e^(−λ·t)", "R is Rel of X"]),
        ("prob_voting_gate_binomial", ["P(A_i) = q for i = 1, …, n"]),
        ("rel_and_of_indep", ["R_(X·Y)(t) = R_X(t)·R_Y(t)"]),
    ],
)
def test_the_library_reads_as_a_textbook(name, parts):
    assert set(parts) <= set(stated(name))


def test_two_things_never_share_a_letter():
    p, X, t = library().entries["Rel"].equations[0].conclusion.args[0].args
    rel, reliability = symbol("Rel")(p, X, t), symbol("Reliability")(p, X, t)
    assert written(rel <= reliability) == ["Rel(X, t) ≤ Reliability(X, t)"]
    assert written(rel <= Var("R", REAL)) == ["Rel(X, t) ≤ R"]
    assert written(symbol("Rel")(Var("q", p.sort), X, t)) == ["Rel(q, X, t)"]
    assert written(symbol("exp_dist")(p, X, Var("m", REAL)), Var("lam", REAL) > 0)[0] == "exp_dist(X, m)"
    crowded = symbol("list_sum")(Var("xs", k.List(REAL))) <= Var("x1", REAL) * Var("n", REAL) * Var("i", REAL)
    assert written(crowded) == ["∑_(j = 1)^m y_j ≤ x1·n·i", "xs = [y_1, …, y_m], m ≥ 0"]


def test_fusing_keeps_the_brackets_that_matter():
    x, xs = Var("x", REAL), Var("xs", k.List(REAL))
    mapped = symbol("list_map")(Lambda(x, 2 * x), symbol("one_minus_list")(symbol("one_minus_list")(xs)))
    total = symbol("list_sum")(mapped)
    assert written(1 - total + 3)[0] == "(1 − ∑_(i = 1)^n 2·(1 − (1 − x_i))) + 3"


def test_a_statement_about_fusing_stays_exact():
    x, xs = Var("x", REAL), Var("xs", k.List(REAL))
    claim = symbol("one_minus_list")(xs) == symbol("list_map")(Lambda(x, 1 - x), xs)
    assert written(claim) == [statement_text(claim)]


def test_statements_of_the_library_that_differ_exactly_differ_here():
    seen = {}
    for lemma in (each for each in library().entries.values() if isinstance(each, Lemma)):
        parts = (*written(*lemma.given, lemma.shows), ranges_text(lemma.statement))
        assert "member " not in "".join(parts), lemma.name
        exact = statement_text(lemma.statement)
        assert seen.setdefault(parts, exact) == exact, lemma.name


def test_a_notebook_has_the_exact_statement_one_click_away():
    cell = html.fromstring(library().entries["survival_exponential"]._repr_html_())
    assert "R(t)=e−λ·t" in cell.xpath("dl")[0].text_content()
    assert "survival_function(X,t)=e−m·t" in cell.xpath("details")[0].text_content()
