"""MathML is well formed and keeps a term's structure, however it is cut into lines."""

import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from formal.render.layout import POWER, set_notation
from formal.render.mathml import mathml
from formal.render.text import text
from formal.tactics import REAL, And, Lambda, Var, Vars, declare, exp, real
from theories.foundations.calculus.definitions import integral
from theories.foundations.lists import Q, sum_over

x, y, z = Vars("x y z", REAL)
ARITY = {"mfrac": 2, "msup": 2, "msub": 2, "munder": 2, "msubsup": 3, "munderover": 3}


def parsed(term):
    tree = etree.fromstring(f"<div>{mathml(term)}</div>")
    assert all(len(each) == ARITY[each.tag] for each in tree.iter(*ARITY))
    return tree


def as_python(element):
    """What a reader would take the markup to say."""
    parts = [as_python(each) for each in element]
    if element.tag == "mfrac":
        return f"(({parts[0]})/({parts[1]}))"
    if element.tag == "msup":
        return f"{parts[0]}**({parts[1]})"
    return (element.text or "").translate(str.maketrans("·−", "*-")) + "".join(parts)


def grown(inner):
    pairs = st.tuples(inner, inner)
    return st.one_of(
        pairs.map(lambda two: (two[0][0] + two[1][0], f"({two[0][1]} + {two[1][1]})")),
        pairs.map(lambda two: (two[0][0] - two[1][0], f"({two[0][1]} - {two[1][1]})")),
        pairs.map(lambda two: (two[0][0] * two[1][0], f"({two[0][1]} * {two[1][1]})")),
        pairs.map(lambda two: (two[0][0] / (two[1][0] ** 2 + 1), f"({two[0][1]} / ({two[1][1]}**2 + 1))")),
        inner.map(lambda one: (-one[0], f"(-{one[1]})")),
        inner.map(lambda one: (one[0] ** 2, f"({one[1]}**2)")),
    )


@settings(max_examples=80, deadline=None, derandomize=True)
@given(st.recursive(st.sampled_from([(x, "x"), (y, "y"), (z, "z")]), grown, max_leaves=14))
def test_it_reads_as_the_same_number(example):

    term, program = example
    written, values = as_python(parsed(term)), {"x": Fraction(2, 3), "y": Fraction(-5), "z": Fraction(7, 2)}
    if "…" not in written:
        assert eval(written, values) == eval(program, values)


def test_a_long_formula_can_wrap_but_no_line_starts_with_a_closing_sign():
    term = x
    for _ in range(30):
        term = (1 - term) * exp(-y) + z
    runs = [as_python(each) for each in parsed(term).iter("math")]
    assert len(runs) > 30 and not any(re.match(r"[)*+,]", each) for each in runs)


def test_limits_chains_and_small_numbers():
    assert parsed(integral(Lambda(x, x * x), 0, y)).xpath("//msubsup/mo/text()") == ["∫"]
    assert parsed(sum_over(Lambda(x, x + 1), Q)).xpath("//munder/mo/text()") == ["∑"]
    assert as_python(parsed(And(real(0) < x, x <= y))) == "0<x≤y"
    assert as_python(parsed(real("1.5e-20") ** 2)) == "(1.5×10**(-20))**(2)"


@pytest.mark.parametrize("name", ['<b>&"x', "a + b", "</math>", "x′<"])
def test_a_name_stays_one_piece_of_text(name):
    assert parsed(Var(name, REAL) * 2).xpath("//mtext[@class='name']/text()") == [name]


def test_a_sign_in_a_template_never_seems_to_act_on_part_of_an_argument():
    moment, cell = declare("noted_moment", REAL, REAL), declare("noted_cell", REAL, REAL, REAL)
    set_notation(moment, "E[{0}²]")
    set_notation(cell, "⟨{0}/2^{1}⟩", POWER, 0)
    assert text(moment(x + y)) == "E[(x + y)²]" and as_python(parsed(moment(x + y))) == "E[(x+y)**(2)]"
    assert text(cell(x + 1, y + 1)) == "⟨(x + 1)/2^(y + 1)⟩"
