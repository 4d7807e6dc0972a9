"""A theorem about a model assumes one line of independence, one law for each component, and nothing else."""

import random
from fractions import Fraction

import mpmath
import pytest

from formal import kernel as k
from formal.models import and_, atleast, build, component, gate, loads, or_, spare
from formal.tools.analysis.lifetime import formula, mean_time_to_failure
from formal.tools.analysis.request import analyze
from formal.tools.analysis.system import System
from theories.foundations.extended_reals import Normal, PosInf
from theories.foundations.probability import p, prob_space
from theories.foundations.random_variables import fail_event, t
from theories.independence.families import independent
from theories.independence.tactics import independence_of, items, names_in
from theories.lifetimes.mttf import mttf

LAWS = {"exp_dist", "erlang_dist", "weibull_dist", "has_cdf", "exp_cycles"}


def subject(law):
    """The variable that a law is about; a law about anything composite has none."""
    if str(law.head) in LAWS:
        found = law.args[1]
    else:
        assert law.head is k.EQ and str(law.args[0].head) == "prob", law
        found = law.args[0].args[1]
    assert found.head == "var" and names_in(law) == [found], law
    return found


def assert_about_components(theorem, names):
    (line,) = (each for each in theorem.hypotheses if each.head is independent)
    subjects = list(map(subject, theorem.hypotheses - {line, prob_space(p), t >= 0}))
    assert line is independence_of(names_in(line))
    assert len(items(line.args[1])) == len(subjects) and set(subjects) == set(names_in(line))
    assert sorted(each.data for each in subjects) == sorted(names)


def nested_model(seed):
    """Static gates, which may share, over components and dynamic parts that nest each kind of gate."""
    rng, names = random.Random(seed), []

    def part(**options):
        names.append(name := f"c{len(names)}")
        law = rng.choice(
            [{"rate": 1}, {"rate": 2}, {"rate": 1}, {"rate": 1, "phases": 2}, {"probability": "1/4"}]
        )
        return component(name, **law, **options)

    def timed(depth):
        if not depth:
            return part()
        kind = rng.choice(["spare", "spare", "pand", "por", "and", "or", "atleast"])
        if kind == "spare":
            return spare(
                timed(depth - 1), *(part(dormancy=rng.choice([0, "1/2"])) for _ in range(rng.choice([1, 2])))
            )
        inputs = [timed(depth - 1), part(), *([part()] if kind == "atleast" else [])]
        rng.shuffle(inputs)
        return atleast(2, *inputs) if kind == "atleast" else gate(kind, *inputs)

    shared = part()
    first, second = gate("pand", timed(1), part()), timed(2)
    return build(rng.choice([or_, and_])(and_(first, shared), atleast(2, second, shared, part()))), names


@pytest.mark.parametrize("seed", range(6))
def test_random_nested_models(seed):
    model, names = nested_model(seed)
    system = System(model)
    for figure in system.failure(1), system.reliability(2):
        assert_about_components(figure.theorem, names)
    assert_about_components(system.reliability_theorem(), names)


def test_the_mttf_is_the_expectation_of_the_lifetime():
    a, b, c, d = (component(name, rate=1, dormancy=0) for name in "abcd")
    model = build(
        or_(
            spare(a, b, c), atleast(2, d, component("e", rate=1, phases=2), component("f", probability="1/2"))
        )
    )
    mean = mean_time_to_failure(System(model))
    left, right = mean.theorem.conclusion.args
    assert left.head is mttf and right is Normal(mean.lower)
    assert str(left.args[1]) == "standby(standby(a, b, 0), c, 0)·kth_failure(2, [d, e, from_the_start(f)])"
    assert_about_components(mean.theorem, "abcdef")
    assert t not in k.free_variables(*mean.theorem.hypotheses)

    def works(x):
        u, v = mpmath.exp(-x), mpmath.exp(-x) * (1 + x)
        return (v + u * x * x / 2) * (u * v + u + v - u * v) / 2

    assert float(mean.lower) == pytest.approx(float(mpmath.quad(works, [0, 5, mpmath.inf])), rel=1e-10)


def test_a_system_that_may_never_fail_has_an_infinite_expectation():
    mean = mean_time_to_failure(System(build(component("a", rate=1) & component("b", probability="1/2"))))
    left, right = mean.theorem.conclusion.args
    assert left.head is mttf and right is PosInf
    assert_about_components(mean.theorem, "ab")


def test_a_shared_part_that_never_fails_enters_as_a_constant():
    a, b, idle = component("a", rate=1), component("b", rate=2), component("idle", rate=0)
    system = System(build(gate("pand", or_(a, idle), or_(b, idle))))
    assert_about_components(system.failure(1).theorem, "ab")
    assert system.event.head is fail_event and "NEVER" in str(system.event)


@pytest.mark.parametrize("phases", [1, 13, 300])
def test_an_erlang_law_is_derived_for_any_number_of_phases(phases):
    figure = System(build(component("a", rate=1, phases=phases))).failure(phases)
    assert_about_components(figure.theorem, "a")
    assert {str(each.head) for each in figure.theorem.hypotheses} & {"erlang_dist", "exp_dist"}
    assert float(figure.value) == pytest.approx(
        float(mpmath.gammainc(phases, 0, phases, regularized=True)), rel=1e-13
    )


def test_a_long_line():
    names = [f"c{index}" for index in range(1200)]
    system = System(build(or_(*(component(name, rate=1) for name in names))))
    assert_about_components(formula(system).theorem, names)
    mean = mean_time_to_failure(system)
    assert mean.lower == Fraction(1, 1200) and mean.theorem.conclusion.args[0].head is mttf


def test_repairable_components_and_markov_parts_are_names_in_the_line():
    shared = component("s", rate=1, dormancy=0)
    pool = and_(spare(component("a", rate=1), shared), spare(component("b", rate=1), shared), name="pool")
    theorem = (
        System(build(or_(pool, component("c", rate=1, repair=9), component("d", rate=1)))).failure(1).theorem
    )
    (line,) = (each for each in theorem.hypotheses if each.head is independent)
    assert line is independence_of(names_in(line)) and len(names_in(line)) == 3
    heads = {str(each.head) for each in theorem.hypotheses}
    assert "exp_cycles" in heads and not {"mutual_indep", "all_events", "indep_var", "unavail_exp_at"} & heads


def test_the_paths_of_an_event_tree_share_one_line():
    model = loads(
        """
        version = 1
        [components]
        a = { rate = 1 }
        b = { probability = 0.25 }
        c = { rate = 2 }
        [event_trees.leak]
        events = ["size"]
        paths = [
            { states = { size = "small" }, when = ["or(a, b)"], factor = 0.75, sequence = "loss" },
            { states = { size = "large" }, when = ["and(c, a)"], factor = 0.25, sequence = "loss" },
        ]
        """
    )
    (row,) = analyze(model, times=[1]).sequences
    assert_about_components(row.probability.theorem, "abc")
