"""What the theorems say, and that proofs which do without the count rule reach the same numbers."""

from fractions import Fraction
from itertools import product
from math import exp, prod

import pytest

from formal import kernel as k
from formal.models import and_, atleast, build, component, gate, not_, or_, parallel, series
from formal.tactics import And, real
from formal.tactics.derived import split, transport
from theories.analysis import System, counting
from theories.foundations import independence
from theories.foundations.independence import independent_events, mutual_indep, mutual_indep_iff_indep_given
from theories.foundations.probability import (
    EVENT,
    NOTHING,
    diff_is_event,
    inter_is_event,
    is_event,
    p,
    p_space,
    prob,
    prob_add_of_disjoint,
    prob_space,
    prob_split,
    union_is_event,
)
from theories.foundations.random_variables import TIME, exp_dist, fail_event
from theories.independence.tactics import independence_of

Q = {"A": Fraction(1, 10), "B": Fraction(1, 5), "C": Fraction(3, 7)}
a, b, c = (component(name, probability=value) for name, value in Q.items())
A, B, C = (k.Var(name, EVENT) for name in Q)
OMEGA = p_space(p)


def test_the_theorem_is_about_the_model_and_assumes_only_its_laws_and_independence():
    pump, valve = k.Var("pump", TIME), k.Var("valve", TIME)
    model = build(or_(and_(component("pump", rate="1e-3"), a), not_(component("valve", rate=2))))
    figure = System(model).failure(5)
    events = [fail_event(p, pump, real(5)), A, fail_event(p, valve, real(5))]
    top = prob(p, (events[0] & A) | (OMEGA - events[2]))
    assert figure.theorem.conclusion is And(real(figure.lower) <= top, top <= figure.upper)
    assert figure.theorem.hypotheses == {
        prob_space(p),
        independence_of([pump, A, valve]),
        exp_dist(p, pump, real("1e-3")),
        exp_dist(p, valve, real(2)),
        prob(p, A) == Q["A"],
    }
    assert figure.theorem.rests_on("axiom") == [] and "count" in figure.theorem.rests_on("rule")
    assert float(figure) == pytest.approx(1 - (1 - 0.1 * (1 - exp(-0.005))) * (1 - exp(-10)), rel=1e-11)


def test_the_formula_holds_for_all_times_and_rates():
    system = System(build(series(component("A", rate="x"), component("B", rate=3)), parameters={"x": None}))
    theorem, (x, t) = system.reliability_theorem(), (k.Var(name, k.REAL) for name in "xt")
    assert theorem.conclusion.args[0] is prob(p, OMEGA - system.event)
    k.ring(theorem.conclusion.args[1], k.EXP(-(x * t)) * k.EXP(-(3 * t)))
    assert {each for each in theorem.hypotheses if t in k.free_variables(each)} == {t >= 0}
    assert system.symbols == ["x"]


@pytest.fixture(scope="module")
def cells():
    """The probability of each state of A, B and C, from the definition of independence and additivity."""
    laws = [prob(p, each) == value for each, value in zip((A, B, C), Q.values(), strict=True)]
    proof = independence.theory.start(k.TRUE, [*independent_events(k.to_term([A, B, C])), *laws])
    events = k.to_term([A, B, C])
    proof.known += split(proof.derive(And(*map(is_event, (OMEGA, A, B, C)))))
    known = {(None,) * 3: proof.derive(prob(p, OMEGA) == 1)}
    given = {
        (None,) * 3: transport(
            proof.use(mutual_indep_iff_indep_given(L=events)), k.assume(mutual_indep(p, events))
        )
    }
    for i, event in enumerate((A, B, C)):
        for state in list(given):
            proof.know(given[state])
            multiplies, given[state], given[with_(state, i, True)] = split(
                proof.unfolded(given[state].conclusion)
            )
            facts = [proof.unfolded(proof.know(multiplies).conclusion), known[state], k.assume(laws[i])]
            proof.use(inter_is_event(A=cell(state), B=event))
            known[with_(state, i, True)] = k.solve(has_weight(with_(state, i, True)), facts)
    for i, event in enumerate((A, B, C)):
        for state in [each for each in known if each[i] is None]:
            facts = [
                known[state],
                known[with_(state, i, True)],
                proof.use(prob_split(A=cell(state), B=event)),
            ]
            known[with_(state, i, False)] = k.solve(has_weight(with_(state, i, False)), facts)
            proof.know(
                k.solve(
                    is_event(cell(with_(state, i, False))), [proof.use(diff_is_event(A=cell(state), B=event))]
                )
            )
    return proof, known


def with_(state, i, on):
    return (*state[:i], on, *state[i + 1 :])


def has_weight(state):
    return prob(p, cell(state)) == real(weight(state))


def cell(state):
    event = OMEGA
    for each, on in zip((A, B, C), state, strict=True):
        event = event if on is None else event & each if on else event - each
    return event


def weight(state):
    return prod(q if on else 1 - q for q, on in zip(Q.values(), state, strict=True) if on is not None)


@pytest.mark.parametrize(
    ("top", "truth"),
    [
        (and_(or_(a, b), or_(a, c)), lambda a, b, c: a or (b and c)),
        (parallel(series(a, b), c), lambda a, b, c: (a or b) and c),
        (atleast(2, a, b, c), lambda a, b, c: a + b + c >= 2),
        (and_(gate("xor", a, b), not_(c)), lambda a, b, c: a != b and not c),
    ],
)
def test_a_proof_by_cases_agrees_with_the_count_rule(cells, top, truth):
    proof, known = cells
    counted = System(build(top)).failure()
    first, *rest = [state for state in product([True, False], repeat=3) if truth(*state)]
    union, total, theorem = cell(first), weight(first), known[first]
    for state in rest:
        proof.know(k.solve(union & cell(state) == NOTHING))
        facts = [theorem, known[state], proof.use(prob_add_of_disjoint(A=union, B=cell(state)))]
        proof.use(union_is_event(A=union, B=cell(state)))
        union, total = union | cell(state), total + weight(state)
        theorem = k.solve(prob(p, union) == total, facts)
    event = counted.theorem.conclusion.args[0].args[1].args[1]
    same = counting.theory.start(k.TRUE, independent_events(k.to_term([A, B, C]))).derive(
        event == union, k.AT_LEAST, depth=4
    )
    by_cases = k.solve(counted.theorem.conclusion, [theorem, same])
    assert "count" not in by_cases.rests_on("rule")
    assert counted.lower <= total <= counted.upper <= counted.lower + Fraction(1, 10**16)
