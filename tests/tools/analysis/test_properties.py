"""Random static models against enumeration of their states, in exact arithmetic."""

import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise
from math import prod

import pytest

from formal.circuits.budget import Meter
from formal.models import Component, Fixed, Gate, Model, expression
from formal.tools.analysis.equivalence import compare, failure_event
from theories.analysis import analyze

PROBABILITIES = [0, 1, Fraction(1, 2), Fraction(1, 10**300), *(Fraction(i, 17) for i in range(1, 17))]
MONOTONE = ["and", "or", "or", "and", "atleast", "series", "parallel", "kofn"]
NEGATING = ["not", "xor", "nand", "nor", "imply", "iff"]
TRUTH = {
    "and": lambda s, k: all(s),
    "parallel": lambda s, k: all(s),
    "or": lambda s, k: any(s),
    "series": lambda s, k: any(s),
    "atleast": lambda s, k: sum(s) >= k,
    "kofn": lambda s, k: len(s) - sum(s) < k,
    "true": lambda s, k: True,
    "false": lambda s, k: False,
    "not": lambda s, k: not s[0],
    "xor": lambda s, k: sum(s) % 2 == 1,
    "nand": lambda s, k: not all(s),
    "nor": lambda s, k: not any(s),
    "imply": lambda s, k: s[1] or not s[0],
    "iff": lambda s, k: s[0] == s[1],
}


def random_model(rng, size=7):
    """Taking mostly unused inputs makes nested modules, and the rest makes repeated events."""
    nodes = [Component(f"c{i}", Fixed(expression(rng.choice(PROBABILITIES)))) for i in range(size)]
    nodes += [Gate(kind, kind) for kind in ("true", "false") if rng.random() < 0.3]
    unused, kinds = [node.name for node in nodes], MONOTONE + NEGATING * rng.randint(0, 1)
    while len(unused) > 1:
        kind = rng.choice(kinds)
        arity = {"not": 1, "imply": 2, "iff": 2}.get(kind) or rng.randint(2, 3)
        inputs = [unused.pop(rng.randrange(len(unused))) for _ in range(min(arity, len(unused)))]
        if arity > 1 and rng.random() < 0.4:
            unused.append(inputs.pop())
            inputs.append(rng.choice([node.name for node in nodes if node.name not in inputs]))
        voting = rng.randint(1, len(inputs)) if kind in ("atleast", "kofn") else 0
        nodes.append(Gate(f"g{len(nodes)}", kind, tuple(inputs), voting))
        unused.append(nodes[-1].name)
    return Model(nodes, unused)


def fails(model, failed):
    state = {name: name in failed for name in model.components}
    for gate in model.gates.values():
        state[gate.name] = TRUTH[gate.kind]([state[name] for name in gate.inputs], gate.k)
    return state[model.top()]


def states(model):
    names = list(model.components)
    return [frozenset(each) for size in range(len(names) + 1) for each in combinations(names, size)]


def chance(failing, q):
    return sum(prod(q[name] if name in state else 1 - q[name] for name in q) for state in failing)


def agrees(found, above, below=1):
    if not below:
        return found is None if not above else found == Decimal("Infinity") * (1 if above > 0 else -1)
    return abs(Fraction(found) * below - above) <= abs(above) / 10**15


@pytest.mark.parametrize("seed", range(60))
def test_every_measure_agrees_with_enumeration(seed):
    model = random_model(random.Random(seed))
    q = {name: each.law.probability.value for name, each in model.components.items()}
    failing = [state for state in states(model) if fails(model, state)]
    total = chance(failing, q)
    (result,) = analyze(model, cut_sets=True, importance=True, listed=1000).results
    for figure, expected in ((result.failure, total), (result.reliability, 1 - total)):
        assert figure.assurance == "proved"
        assert figure.lower <= expected <= figure.upper and agrees(figure.value, expected)
    minimal = {state for state in failing if not any(other < state for other in failing)}
    listed = result.cut_sets.most_probable
    assert result.cut_sets.count == len(listed) == len(minimal)
    assert {frozenset(each.events) for each in listed} == minimal
    assert all(agrees(each.probability, prod(q[name] for name in each.events)) for each in listed)
    assert all(a.probability >= b.probability for a, b in pairwise(listed))
    assert {row.event for row in result.importance} == set(q)
    for row in result.importance:
        failed, working = (chance(failing, {**q, row.event: value}) for value in (1, 0))
        assert agrees(row.birnbaum, failed - working)
        assert agrees(row.fussell_vesely, total - working, total)
        assert agrees(row.risk_achievement, failed, total)
        assert agrees(row.risk_reduction, total, working)


@pytest.mark.parametrize("seed", range(40))
def test_comparison_agrees_with_enumeration(seed):
    rng = random.Random(seed)
    first = random_model(rng, 4)
    failing = [state for state in states(first) if fails(first, state)]
    second = random_model(rng, 4) if seed % 2 else as_sum_of_states(first, failing)
    differing = [state for state in states(first) if fails(first, state) != fails(second, state)]
    found = compare(first, None, second, None, Meter())
    if differing:
        assert found.theorem is None and set(found.failed) in differing
        assert len(found.failed) == len(differing[0])
        assert found.first_fails == fails(first, found.failed)
    else:
        assert found.theorem.conclusion is (failure_event(first) == failure_event(second))
        assert {str(each.head) for each in found.theorem.hypotheses} == {"prob_space", "all_events"}


def as_sum_of_states(model, failing):
    names = list(model.components)
    gates = [Gate(f"not {name}", "not", (name,)) for name in names]
    rows = [tuple(name if name in state else f"not {name}" for name in names) for state in failing]
    gates += [Gate(f"row{i}", "and", row) for i, row in enumerate(rows or [(names[0], f"not {names[0]}")])]
    top = Gate("top", "or", tuple(gate.name for gate in gates[len(names) :]))
    return Model([*model.components.values(), *gates, top], ["top"])
