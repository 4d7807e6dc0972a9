"""Statements that are written together share their parts, and read just as they do alone."""

from formal import kernel as k
from formal.render.layout import layout
from formal.render.text import line, ranges_text, statement_text
from formal.tactics import REAL, ForAll, Vars
from formal.tools.library.index import library

x, y, lam, greek = Vars("x y lam λ", REAL)


def alone(term):
    return ", where ".join(filter(None, [line(layout(term)), ranges_text(term)]))


def together(*terms):
    known = {}
    return [statement_text(each, known=known) for each in terms]


def test_the_library():
    statements = [lemma.statement for theory in library().theories[::4] for lemma in theory.lemmas]
    assert together(*statements) == list(map(alone, statements))


def test_a_name_that_depends_on_the_surroundings():
    part = ForAll(x, x * y * 17 > 0)
    assert together(lam + 1 > 0, lam + 1 > greek, lam + 1 < 2, part, part & (x > 0)) == [
        "λ + 1 > 0",
        "λ < lam + 1",
        "λ + 1 < 2",
        "∀x. x·y·17 > 0",
        "(∀z. z·y·17 > 0) ∧ x > 0",
    ]


def test_a_long_or_deep_statement_is_cut_short_at_the_same_place():
    wide, deep = [x], [x]
    for _ in range(12):
        wide.append(wide[-1] + wide[-1])
    for _ in range(130):
        deep.append(k.SIN(deep[-1]))
    for terms in (wide, wide[::-1], deep, deep[::-1]):
        assert together(*terms) == list(map(alone, terms))
    assert "…" in alone(wide[-1]) and "…" in alone(deep[-1])
