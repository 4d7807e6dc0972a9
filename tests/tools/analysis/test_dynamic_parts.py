"""Dynamic parts against a Markov chain over whole failure histories, which shares no code with them."""

import csv
import math
import random
from collections import defaultdict
from fractions import Fraction
from itertools import product
from pathlib import Path

import mpmath
import pytest

from formal import kernel as k
from formal.algebra.exp_polynomials import UnmergedAlgebra
from formal.circuits.budget import Meter
from formal.models import (
    Erlang,
    Fixed,
    ModelError,
    after,
    and_,
    atleast,
    build,
    component,
    failure_logic,
    gate,
    load,
    not_,
    or_,
    spare,
)
from formal.tactics import Lambda, exp, real
from formal.tools.analysis.dynamic import Part, dynamic_parts, proving, quadrature
from formal.tools.analysis.expressions import real_term
from formal.tools.analysis.markov.closed_form import ClosedForm
from formal.tools.analysis.markov.solving import MarkovPart
from formal.tools.analysis.markov.wiring import Wiring
from theories.analysis import analyze
from theories.dynamic_diagrams.failure_times import has_cdf
from theories.foundations.probability import p, prob_space
from theories.foundations.random_variables import TIME, t
from theories.independence.tactics import independence_of

CORPUS = Path(__file__).parents[4] / "shared" / "corpus" / "galileo"
NEVER = math.inf


def failure_rank(model, name, ranks):
    """When a node fails, given the place in the history at which each component has."""
    node = model.nodes[name]
    if name in model.components:
        return ranks.get(name, NEVER)
    times = [failure_rank(model, each, ranks) for each in node.inputs]
    return {
        "and": lambda: max(times),
        "spare": lambda: max(times),
        "or": lambda: min(times),
        "atleast": lambda: sorted(times)[node.k - 1],
        "pand": lambda: times[-1] if times == sorted(times) else NEVER,
        "por": lambda: times[0] if times[0] == min(times) else NEVER,
        "after": lambda: times[0] if times[0] > times[1] else NEVER,
        "not": lambda: 0 if times[0] == NEVER else NEVER,
    }[node.kind]()


def by_histories(model, top, time):
    """Uniformisation of the chain whose state is the order of the failures, and the phases gone through."""
    parts = [each for each in model.below(top) if each.name in model.components]
    fixed = [each for each in parts if isinstance(each.law, Fixed)]
    timed = [each for each in parts if not isinstance(each.law, Fixed)]
    spares = [each.inputs for each in model.gates.values() if each.kind == "spare"]
    ahead = {name: inputs[:i] for inputs in spares for i, name in enumerate(inputs) if i}
    clock = sum(float(each.law.rate.value) for each in timed) or 1.0
    jumps = {}

    def ranks(state):
        return dict.fromkeys(state[0], 0) | {name: i + 1 for i, name in enumerate(state[1])}

    def jump(state):
        if state not in jumps:
            (start, order, phases), found = state, {}
            for i, each in enumerate(timed):
                waits = any(failure_rank(model, n, ranks(state)) == NEVER for n in ahead.get(each.name, ()))
                rate = float(each.law.rate.value * (each.dormancy.value if waits else 1))
                if each.name not in order:
                    last = phases[i] + 1 == (each.law.phases if isinstance(each.law, Erlang) else 1)
                    later = (*phases[:i], phases[i] + 1, *phases[i + 1 :])
                    found[start, (*order, each.name) if last else order, later] = rate / clock
            jumps[state] = (
                found | {state: 1 - sum(found.values())},
                failure_rank(model, top, ranks(state)) < NEVER,
            )
        return jumps[state]

    mass = {}
    for down in product([True, False], repeat=len(fixed)):
        chances = [each.law.probability.value for each in fixed]
        start = tuple(each.name for each, is_down in zip(fixed, down, strict=True) if is_down)
        mass[start, (), (0,) * len(timed)] = float(
            math.prod(c if d else 1 - c for c, d in zip(chances, down, strict=True))
        )
    total, mean = 0.0, clock * time
    for n in range(int(mean + 8 * mean**0.5) + 25):
        total += math.exp(-mean) * mean**n / math.factorial(n) * sum(m for s, m in mass.items() if jump(s)[1])
        moved = defaultdict(float)
        for state, weight in mass.items():
            for target, chance in jump(state)[0].items():
                moved[target] += weight * chance
        mass = moved
    return total


def random_model(rng, share):
    """Up to five components, whose few rates and dormancies make coincidences common."""
    names, made = iter("ABCDEFGHIJ"), []

    def leaf():
        law = rng.choice(
            [{"rate": rate} for rate in ("1", "1", "2", "1/2", "3/2", "0")]
            + [{"probability": "1/4"}, {"probability": rng.choice([0, 1, "1/2"])}, {"rate": 1, "phases": 2}]
        )
        return component(next(names), dormancy=rng.choice([0, "1/2", 1]), **law)

    def tree(size, kinds=("and", "or", "atleast", "spare", "pand", "por", "after")):
        if size == 1:
            made.append(rng.choice(made) if share and made and rng.random() < 0.5 else leaf())
            return made[-1]
        kind = rng.choice(kinds)
        count = 2 if kind == "after" else rng.randint(2, min(size, 3))
        if kind == "spare":
            return spare(tree(size - count + 1), *[leaf() for _ in range(count - 1)])
        sizes = [1] * count
        for _ in range(size - count):
            sizes[rng.randrange(count)] += 1
        inputs = [or_(tree(each)) if share else tree(each) for each in sizes]
        return gate(kind, *inputs, k=rng.randint(1, count) if kind == "atleast" else 0)

    return build(tree(rng.randint(2, 5), ("spare", "pand", "por", "after")))


def only_part(model):
    (part,) = dynamic_parts(failure_logic(model), [model.top()], real_term).values()
    return part


def by_chain(model):
    part = MarkovPart(Wiring(failure_logic(model)), model.top(), Meter())
    return Part(probability=ClosedForm(part.program, part.meter).probability)


def close_to(value, tolerance=1e-11):
    return pytest.approx(value, rel=tolerance, abs=1e-30)


@pytest.mark.parametrize("seed", range(25))
def test_independent_inputs_are_proved_and_all_three_methods_agree_with_the_histories(seed):
    model = random_model(random.Random(seed), share=False)
    part, nodes = only_part(model), model.below(model.top())
    assert part.theorem.conclusion.args[1] is part.probability
    assert set(part.theorem.rests_on("axiom")) <= {"exp_add", "one_add_le_exp"}
    chain = by_chain(model)
    for time in 0, Fraction(7, 10):
        expected = close_to(by_histories(model, model.top(), float(time)))
        assert float(part.value(time)) == expected
        assert float(chain.value(time)) == expected
    if (
        sum(
            (node.kind == "spare" and len(node.inputs) - 1)
            or (node.kind in ("pand", "por", "after") and len(node.inputs) - 1)
            for node in model.gates.values()
        )
        <= 2
    ):
        assert float(quadrature.Quadrature(nodes)(time)) == expected


@pytest.mark.parametrize("seed", range(40))
def test_shared_inputs_agree_with_the_histories(seed):
    model = random_model(random.Random(1000 + seed), share=True)
    failure = analyze(model, "6/5").results[0].failure
    assert failure.assurance == "proved"
    assert float(failure) == close_to(expected := by_histories(model, model.top(), 1.2))
    assert float(by_chain(model).value(Fraction(6, 5))) == close_to(expected)


def test_a_main_part_that_is_used_outside_makes_the_enclosing_module_the_part():
    main = component("A", rate=1)
    pair = spare(main, component("B", rate=2, dormancy="1/4"))
    inner = and_(not_(pair), or_(main, component("C", probability="1/3")), name="inner")
    model = build(or_(inner, component("D", shape=2, scale=1), name="top"))
    ((name, part),) = dynamic_parts(model, ["top"], real_term).items()
    assert (name, part.theorem) == ("inner", None)
    assert float(analyze(model, 1, top="inner").results[0].failure) == close_to(
        by_histories(model, "inner", 1)
    )


def test_what_stands_beside_a_shared_event_does_not_grow_its_chain():
    main = component("A", rate=1)
    core = [spare(main, component("B", rate=2, dormancy=0)), and_(main, component("C", rate=3))]
    pairs = [
        spare(component(f"M{i}", rate=Fraction(i + 1, 100)), component(f"S{i}", rate=1)) for i in range(30)
    ]
    worn = and_(component("W", shape=2, scale=4), component("F", probability="1/10"))
    (result,) = analyze(build(or_(*pairs, *core, worn)), 1).results
    others = [(1 - math.exp(-(i + 1) / 100)) * (1 - math.exp(-1)) for i in range(30)] + [
        -math.expm1(-1 / 16) / 10
    ]
    alone = by_histories(build(or_(*core, name="core")), "core", 1)
    assert float(result.failure) == close_to(1 - (1 - alone) * math.prod(1 - each for each in others))


@pytest.mark.parametrize("seed", range(20))
def test_static_gates_around_shared_dynamic_ones_agree_with_the_histories(seed):
    rng = random.Random(seed)
    a, b, c = (component(name, rate=rng.choice([1, 2])) for name in "ABC")
    d, e = component("D", probability="1/3"), component("E", rate=1, dormancy="1/2")
    inner = rng.choice([spare(a, e), gate("pand", a, d), after(a, d), gate("por", a, b)])
    rest = [rng.choice([and_, or_])(a, rng.choice([b, c, d])), rng.choice([c, d, gate("pand", c, b)])]
    model = build(atleast(rng.randint(1, 3), *rng.sample([inner, *rest], 3)))
    assert float(analyze(model, 0.5).results[0].failure) == close_to(by_histories(model, model.top(), 0.5))


def test_sharing_an_event_that_never_happens_costs_no_proof():
    never = component("N", rate=0)
    part = only_part(
        build(gate("pand", or_(never, component("A", rate=1)), or_(never, component("B", rate=2))))
    )
    assert part.theorem is not None
    assert float(part.value(Fraction(50))) == close_to(1 / 3)


def test_the_hypotheses_of_a_pair_are_its_laws_and_independence():
    part = only_part(build(spare(component("A", rate=2), component("B", rate=3, dormancy="1/2"))))
    A, B = k.Var("A", TIME), k.Var("B", TIME)
    laws = {has_cdf(p, time, Lambda(t, 1 - exp(-(rate * t)))) for time, rate in [(A, 2), (B, 3)]}
    assert part.theorem.hypotheses == {prob_space(p), t >= 0, independence_of([A, B]), *laws}


def test_symbolic_rates_carry_their_conditions():
    rates = {"x": Fraction(2), "y": Fraction(3), "d": Fraction(1, 4)}
    system = spare(
        component("A", rate="x"), component("B", rate="y", dormancy="d"), component("C", rate=1, dormancy=0)
    )
    part = only_part(build(system, parameters=dict.fromkeys(rates)))
    values = {k.Var(name, k.REAL): real(value) for name, value in rates.items()}
    assert part.conditions and set(part.conditions) <= part.theorem.hypotheses
    for condition in part.conditions:
        k.solve(k.substitute(condition, values))
    with pytest.raises(k.Unproved):  # x + d·y = y is the case of equal rates
        k.solve(k.substitute(k.And(*part.conditions), values | {k.Var("x", k.REAL): real("9/4")}))
    concrete = failure_logic(build(system, parameters=rates))
    instance = type(part)(probability=k.substitute(part.probability, values))
    assert float(instance.value(Fraction(1))) == close_to(by_histories(concrete, concrete.top(), 1))


def test_irrational_rates_are_proved():
    part = only_part(build(spare(component("A", rate="log(2)"), component("B", rate="exp(1)", dormancy=0))))
    a, b = math.log(2), math.e
    assert part.theorem is not None and not part.conditions
    assert float(part.value(Fraction(1))) == close_to(1 - (b * math.exp(-a) - a * math.exp(-b)) / (b - a))


def test_nearly_equal_rates_and_tiny_times_keep_their_digits():
    model = build(spare(component("A", rate=1), component("B", rate=1 + Fraction(1, 10**40), dormancy=0)))
    assert float(only_part(model).value(Fraction(1))) == close_to(1 - 2 / math.e, 1e-14)
    assert float(only_part(model).value(Fraction(1, 10**100))) == pytest.approx(0.5e-200, rel=1e-14, abs=0)


def test_a_wrong_antiderivative_gives_no_theorem(monkeypatch):
    honest = UnmergedAlgebra.antiderivative
    monkeypatch.setattr(UnmergedAlgebra, "antiderivative", lambda *args: 2 * honest(*args))
    with pytest.raises(k.KernelError, match="differ"):
        only_part(build(after(component("A", rate=1), component("B", rate=2))))


@pytest.mark.parametrize(("shape", "time"), [(Fraction(1, 2), 1), (2, 1), (2, Fraction(1, 1000)), (5, 40)])
def test_weibull_lifetimes_are_integrated_and_say_so(shape, time):
    main, standby = component("A", shape=shape, scale=2), component("B", shape=3, scale=1, dormancy="1/2")
    part = only_part(build(spare(main, standby)))
    with mpmath.workdps(25):
        power, end = mpmath.mpf(float(shape)), mpmath.mpf(float(time))
        # The main part's wear u = (y/2)^shape is exponential.
        last = min((end / 2) ** power, 100)
        expected = mpmath.quad(
            lambda u: mpmath.exp(-u) * -mpmath.expm1(-((end - u ** (1 / power)) ** 3)),
            mpmath.linspace(0, last, 5),
        )
    assert part.theorem is None and "A has a Weibull lifetime" in part.reason
    assert float(part.value(Fraction(time))) == close_to(float(expected))


@pytest.mark.parametrize("time", [10**3, 10**12, 10**400])
def test_integration_keeps_its_digits_long_after_every_failure(time):
    # Weibull lifetimes of one shape race like exponential ones, with rates 1/scale^shape.
    part = only_part(build(gate("pand", component("A", shape=2, scale=1), component("B", shape=2, scale=2))))
    assert float(part.value(Fraction(time))) == close_to(4 / 5, 1e-13)


def test_what_cannot_be_solved_is_refused_by_name():
    worn = component("W", shape=2, scale=1)
    with pytest.raises(ModelError, match="needs values for its parameters"):
        only_part(build(gate("pand", worn, component("C", rate="x")), parameters={"x": None}))


@pytest.mark.parametrize(("states", "assurance"), [(1000, "proved"), (10, "computed")])
def test_a_closed_form_past_the_limit_gives_way_to_a_chain_or_an_integral(monkeypatch, states, assurance):
    monkeypatch.setattr("formal.tools.analysis.markov.leaves._MOST_STATES_BEFORE_QUADRATURE", states)
    monkeypatch.setattr(proving, "MAX_TERMS", 10)
    many = [component(f"C{i}", rate=Fraction(i + 7, 7)) for i in range(6)]
    (result,) = analyze(build(gate("pand", atleast(6, *many), component("L", rate="1/2"))), 3).results
    expected = mpmath.quad(
        lambda y: mpmath.exp(-y / 2) / 2 * math.prod(1 - mpmath.exp(-y * (i + 7) / 7) for i in range(6)),
        [0, 3],
    )
    assert result.failure.assurance == assurance
    assert float(result.failure) == close_to(float(expected))


def corpus_rows():
    if not CORPUS.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason="the Galileo corpus is absent"))]
    with (CORPUS / "expected.tsv").open() as table:
        rows = [
            row | {"features": set(row["features"].split(","))}
            for row in csv.DictReader(table, delimiter="\t")
        ]
    supported = {"independent-spares", "pand-por", "fdep", "prob", "repeated"}
    chosen = [
        row
        for row in rows
        if row["features"] <= supported and row["features"] & {"independent-spares", "pand-por"}
    ]
    return [pytest.param(row, id=f"{row['file']}-{row['time']}") for row in chosen]


@pytest.mark.parametrize("row", corpus_rows())
def test_corpus(row):
    short = row["file"].startswith(("storm_fdep", "storm_por", "storm_spare"))  # the other MTTFs take seconds
    (result,) = analyze(load(CORPUS / row["file"]), times=[Fraction(row["time"])], mttf=short).results
    if short:
        assert float(result.mttf.value) == pytest.approx(float(row["mttf"]), rel=1e-8)
    assert float(result.failure.value) == pytest.approx(float(row["unreliability"]), rel=1e-8)
    assert result.failure.assurance == "proved"
