"""The printer hides nothing that the truth of a statement depends on."""

import re

import pytest

from formal import kernel as k
from formal.render.latex import statement_latex
from formal.render.mathml import mathml
from formal.render.text import statement_text
from formal.tactics import INT, REAL, Exists, Lambda, Lemma, Var
from formal.tools.library.index import library
from theories.foundations.calculus.definitions import at_infinity, limit, sequence_limit
from theories.foundations.extended_reals import EXTREAL, Normal, PosInf

PRINTERS = [statement_text, statement_latex, lambda term: k.assume(term)._repr_html_()]
n, x = Var("v", INT), Var("v", REAL)
time, a = Var("v", EXTREAL), Var("a", REAL)


@pytest.mark.parametrize("printed", PRINTERS)
@pytest.mark.parametrize(
    ("one", "other"),
    [
        (n <= n * n, x <= x * x),
        (Exists(x, 2 * x == 1), Exists(n, 2 * n == 1)),
        (Normal(x) != PosInf, time != PosInf),
        (Exists(time, time == PosInf), Exists(x, Normal(x) == PosInf)),
        (limit(Lambda(x, a), at_infinity) == a, sequence_limit(Lambda(Var("v", INT), a)) == a),
        (Var("λ", REAL) == Var("λ", REAL), Var("lam", REAL) == Var("λ", REAL)),
    ],
)
def test_statements_that_differ_in_meaning_differ_in_print(printed, one, other):
    assert printed(one) != printed(other)


def test_a_finite_lifetime_is_shown_to_be_finite():
    statement = library().results["life.prop2"].lemmas[0].statement
    assert re.search(
        r"\w ∈ ℤ ↦ survival_function\(extended\(Y\), .*, where Y: Ω → ℝ$", statement_text(statement)
    )
    assert re.search(r"\\text{where } Y:.*\\Omega.*\\to.*\\mathbb{R}$", statement_latex(statement))
    assert "<mi>extended</mi>" in mathml(statement) and "ℤ" in mathml(statement)


def test_every_sign_of_the_library_has_a_latex_command_and_no_statement_has_two_variables_of_one_name():
    for entry in library().entries.values():
        if isinstance(entry, Lemma):
            assert re.findall(r"[^ -~]", statement_latex(entry.statement)) == [], entry.name
            names = [each.data for each in k.free_variables(entry.statement)]
            assert len(names) == len(set(names)), entry.name


@pytest.mark.parametrize("name", ["{}", "{}1", "{}_pump", "rate {} of it"])
def test_every_greek_letter_has_a_latex_form_of_its_own(name):
    letters = [chr(code) for code in (*range(0x391, 0x3AA), *range(0x3B1, 0x3CA)) if code != 0x3A2]
    written = {statement_latex(Var(name.format(letter), REAL)) for letter in letters}
    assert len(written) == 49 and all(map(str.isascii, written))
