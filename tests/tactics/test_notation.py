"""Notation keeps a term's structure: a bracket is left out only where convention supplies it."""

import pytest

from formal.render.latex import latex
from formal.render.text import text
from formal.tactics import BOOL, REAL, Exists, ForAll, Implies, Lambda, Var, Vars, exp, real
from theories.foundations.event_lists import L, union_list
from theories.foundations.independence import C
from theories.foundations.lists import Q, sum_over
from theories.foundations.probability import SPACE, A, B, compl, p, prob

x, y, z = Vars("x y z", REAL)
P, R, S = Vars("P R S", BOOL)


@pytest.mark.parametrize(
    ("term", "written"),
    [
        (x - (y - z), "x − (y − z)"),
        (x - y - z, "x − y − z"),
        (x / (y * z), "x/(y·z)"),
        (x / y * z, "(x/y)·z"),
        (x * (y / z), "x·(y/z)"),
        (x / (y / z), "x/(y/z)"),
        ((-x) ** 2, "(−x)²"),
        (-(x**2), "−x²"),
        (x * -2, "x·(−2)"),
        (exp(x) ** 2, "(e^x)²"),
        (real("1.5e-7") + real("2/3"), "0.00000015 + 2/3"),
        (Implies(Implies(P, R), S), "(P ⟹ R) ⟹ S"),
        ((P & R) | S, "(P ∧ R) ∨ S"),
        (P & (R | S), "P ∧ (R ∨ S)"),
        (~(P & R), "¬(P ∧ R)"),
        (Implies(P, R) == S, "(P ⟹ R) ⟺ S"),
        (Implies(P, R == S), "P ⟹ (R ⟺ S)"),
        ((A & B) | C, "(A ∩ B) ∪ C"),
        (A - (B | C), "A ∖ (B ∪ C)"),
        (compl(p, A & union_list(L)), "¬(A ∩ ⋃L)"),
        (prob(p, A) + prob(Var("q", SPACE), A), "P(A) + prob(q, A)"),
        (sum_over(Lambda(z, z + 17), Q) + 1, "(∑_(z ∈ Q) (z + 17)) + 1"),
    ],
)
def test_text(term, written):
    assert text(term) == written


def test_a_bound_variable_never_takes_a_free_one_s_name():
    claim = ForAll(y, Exists(z, y + z == 7 * x)).args[0](z)
    bound = text(claim)[1]
    assert bound not in "xz" and text(claim) == f"∃{bound}. z + {bound} = 7·x"


def test_a_huge_term_is_cut_short():
    term = x
    for _ in range(200):
        term = term + term * y
    assert "…" in text(term) and len(text(term)) < 20_000


def test_names_stay_text_in_latex():
    assert latex(Var(r"\input{a}$%", REAL) + 1) == r"\text{\textbackslash{}input\{a\}\$\%}+1"
