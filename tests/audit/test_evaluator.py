"""The evaluator, against values that are known by other means."""

import ast
import math
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest

import formal.audit
from formal.audit import numerics
from formal.audit.evaluator import Evaluator
from formal.audit.outcomes import EVERYTHING, Quantile, event, expectation
from formal.audit.quantifiers import SAMPLED
from formal.audit.reals import Unknown, exp, sin
from formal.audit.samples import BROKEN, SMOOTH
from formal.kernel import primitive
from formal.tactics import (
    FALSE,
    HD,
    INT,
    REAL,
    TRUE,
    And,
    Exists,
    ForAll,
    Implies,
    Lambda,
    Or,
    Var,
    Vars,
    nil,
    real,
)
from formal.tools.library.instances.spaces import COARSE, HALF, IMPROPER, NEVER, PRODUCT, Variable, finite
from formal.tools.library.instances.vocabulary import VOCABULARY
from theories.foundations.calculus import definitions as calculus
from theories.foundations.integrands import T, pos_fn_integral
from theories.foundations.numbers import converges, partial_sum, power
from theories.foundations.probability import p, prob_space

x, y = Vars("x y", REAL)
n = Var("n", INT)
MYSTERY = primitive("audit_test_mystery", REAL, REAL)(0) > 0


def value(term, values=None, literal=False):
    try:
        return Evaluator(VOCABULARY, literal=literal).value(term, values)
    except Unknown:
        return None


def test_it_takes_only_types_and_the_list_of_constructors_from_the_kernel():
    folder = Path(formal.audit.__file__).parent
    taken = set()
    for name in ["evaluator", "quantifiers", "samples", "values", "numerics", "outcomes", "regions", "reals"]:
        for node in ast.walk(ast.parse((folder / f"{name}.py").read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules = [getattr(node, "module", ""), *(each.name for each in node.names)]
                assert not {"z3", "sympy", "flint", "kernel", "formal.kernel.terms"} & set(modules)
                if modules[0].startswith("formal.kernel"):
                    taken.update(modules[1:])
    assert taken == {"Sort", "Symbol", "Term", "constructors"}


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (MYSTERY, None),
        (~MYSTERY, None),
        (And(TRUE, MYSTERY), None),
        (And(MYSTERY, FALSE), False),
        (Or(MYSTERY, TRUE), True),
        (Implies(MYSTERY, FALSE), None),
        (ForAll(x, Or(x > 0, MYSTERY)), None),
        (HD(nil(REAL)) == 0, None),
        (power(2, 10**6) > 0, None),
        (power(2, -1) == real("1/2"), False),
        (ForAll(x, x * (1 / x) == 1), False),
        (ForAll(x, Implies(x > 1000, x > 1001)), False),
        (Exists(x, And(x > 0, x * x == 2)), True),
    ],
)
def test_three_truth_values(term, expected):
    assert value(term) is expected


def test_a_sampled_quantifier_says_so_and_an_exhaustive_one_does_not():
    finite_range, endless = Evaluator(VOCABULARY), Evaluator(VOCABULARY)
    assert finite_range.value(ForAll(n, Implies([n >= 0, n < 50], n * n < 2500))) and not finite_range.caveats
    assert endless.value(ForAll(n, Implies(n >= 0, n * n >= n))) and endless.caveats == {SAMPLED}
    assert value(ForAll(n, Implies([n >= 0, n < 50], n * n != 37 * 37))) is False


@pytest.mark.parametrize("seed", range(20))
def test_probabilities_agree_with_counting_the_outcomes_of_three_dice(seed):
    random, outcomes = Random(seed), set(product(range(6), repeat=3))

    def build(depth):
        if depth == 0:
            die, face = random.randrange(3), random.randrange(7)
            return event(lambda w: w[2 * die] < Fraction(face, 6)), {
                each for each in outcomes if each[die] < face
            }
        (a, in_a), (b, in_b) = build(depth - 1), build(depth - 1)
        return random.choice([(a & b, in_a & in_b), (a | b, in_a | in_b), (a - b, in_a - in_b)])

    symbolic, listed = build(3)
    assert symbolic.probability == Fraction(len(listed), 216)
    assert symbolic.is_empty == (not listed)


def test_continuous_probabilities_and_means():
    assert event(lambda w: w[1] / 2 < w[3] / 3).probability == Fraction(2, 5)
    erlang = event(lambda w: w[1] + w[3] + w[5] > 2).probability
    assert float(erlang) == pytest.approx(5 * math.exp(-2), rel=1e-14)
    assert expectation(lambda w: max(w[1], w[3], w[5])) == Fraction(11, 6)
    assert expectation(lambda w: (w[1] - 1) * (w[1] - 1) * (w[1] - 1)) == 2
    pareto = event(lambda w: Quantile(w[0], lambda t: 1 - Fraction(1, t)) > 4)
    assert pareto.probability == Fraction(1, 4)


def test_a_tie_is_null_but_not_empty():
    tie = event(lambda w: w[1] <= w[3] and w[1] >= w[3])
    assert tie.probability == 0 and not tie.is_empty
    assert (tie & event(lambda w: w[1] < w[3])).is_empty and not (EVERYTHING - tie).is_empty


def test_the_definition_of_a_probability_space_is_met_and_can_fail():
    assert [value(prob_space(p), {p: each}) for each in (PRODUCT, HALF, COARSE, IMPROPER)] == [True] * 3 + [
        False
    ]


def test_infinity_counts_in_an_integral_unless_it_is_on_a_null_set():
    def integral(top):
        time = Variable("", lambda w: NEVER if Fraction(1, 2) <= w[0] <= top else w[1])
        return value(pos_fn_integral(p, T), {p: PRODUCT, T: time})

    assert integral(Fraction(1, 2)) == finite(1) and integral(Fraction(3, 4)) == NEVER


CUBIC, ABSOLUTE, JUMP = SMOOTH[0], BROKEN[0], BROKEN[2]
f = calculus.f


@pytest.mark.parametrize("literal", [True, False], ids=["by the definition", "by the shortcut"])
@pytest.mark.parametrize(
    ("term", "function", "expected"),
    [
        (converges(Lambda(n, (2 * n + 1) / real(1) / (n + 1)), 2), None, True),
        (converges(Lambda(n, (2 * n + 1) / real(1) / (n + 1)), real("2.000001")), None, False),
        (converges(Lambda(n, n / real(1)), 0), None, False),
        (calculus.has_derivative(f, 2, 10), CUBIC, True),
        (calculus.has_derivative(f, 2, real("10.000001")), CUBIC, False),
        (calculus.has_derivative(f, 0, 1), ABSOLUTE, False),
        (calculus.continuous_at(f, 0), ABSOLUTE, True),
        (calculus.continuous_on(f, -1, 1), JUMP, False),
        (calculus.has_integral(f, 0, 1, real("-3/4")), CUBIC, True),
        (calculus.has_integral(f, 0, 1, real("-0.750001")), CUBIC, False),
        (calculus.has_integral(f, 1, 0, real("3/4")), CUBIC, False),
    ],
)
def test_limits_derivatives_and_integrals(term, function, expected, literal):
    assert value(term, {f: function}, literal) is expected


def test_a_series_is_summed_as_far_as_it_can_be():
    halves = Lambda(n, partial_sum(Lambda(n, power(real("1/2"), n)), n))
    assert value(converges(halves, 2)) is True and value(converges(halves, real("2.001"))) is False


def test_quadrature_copes_with_a_kink_and_refuses_a_jump():
    third = Fraction(1, 3)
    assert float(numerics.integral(lambda u: abs(u - third), 0, 1)) == pytest.approx(5 / 18, rel=1e-9)
    assert float(numerics.integral(lambda u: exp(-u) * sin(u), 0, None)) == pytest.approx(0.5, rel=1e-9)
    assert float(numerics.integral(lambda u: 1 / (1 + u * u), 0, 10**14)) == pytest.approx(
        math.pi / 2, rel=1e-9
    )
    with pytest.raises(Unknown):
        numerics.integral(lambda u: Fraction(u < third), 0, 1)
