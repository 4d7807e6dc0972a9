"""Slow, plain evaluators that share no logic with the product."""

import itertools
import math
from functools import cache

from formal.models import Component, Erlang, Exponential, Fixed, Repairable, Varying, Weibull, outcomes
from formal.models.nodes import ShiftedWeibull

NEVER = math.inf


def number(model, value, time=None):
    return model.resolve(value, time).evaluate()


def down(model, component, t):
    def v(value):
        return number(model, value, t)

    match component.law:
        case Fixed(p) | Varying(p):
            return v(p)
        case Exponential(rate):
            return -math.expm1(-v(rate) * t)
        case Weibull(shape, scale):
            return -math.expm1(-((t / v(scale)) ** v(shape)))
        case ShiftedWeibull(shape, scale, shift):
            return -math.expm1(-((max(t - v(shift), 0) / v(scale)) ** v(shape)))
        case Erlang(phases, rate):
            return 1 - math.exp(-v(rate) * t) * sum(
                (v(rate) * t) ** i / math.factorial(i) for i in range(phases)
            )
        case Repairable(rate, repair):
            total = v(rate) + v(repair)
            return -v(rate) / total * math.expm1(-total * t)


def holds(gate, failed):
    """Whether a static gate has failed, given the list of whether each input has."""
    n, count = len(failed), sum(failed)
    if gate.kind == "imply":
        return failed[1] or not failed[0]
    return {
        "and": count == n,
        "parallel": count == n,
        "or": count > 0,
        "series": count > 0,
        "not": count == 0,
        "nor": count == 0,
        "nand": count < n,
        "xor": count % 2 == 1,
        "iff": count != 1,
        "atleast": count >= gate.k,
        "kofn": n - count < gate.k,
        "cardinality": gate.k <= count <= gate.most,
        "true": True,
        "false": False,
    }[gate.kind]


def truth(model, top, failed):
    state = {}
    for node in model.below(top):
        is_leaf = isinstance(node, Component)
        state[node.name] = node.name in failed if is_leaf else holds(node, [state[n] for n in node.inputs])
    return state[top]


def probability(model, top=None, t=None):
    """P(top) of a static model: conditions on each repeated component, and enumerates each gate's inputs."""
    top, t = model.top(top), float(model.time or 0) if t is None else t
    nodes = model.below(top)
    routes = {node.name: int(node.name == top) for node in nodes}
    for node in reversed(nodes):
        for name in node.inputs:
            routes[name] += routes[node.name]
    chance = {node.name: down(model, node, t) for node in nodes if isinstance(node, Component)}
    shared = [name for name in chance if routes[name] > 1]
    total = 0
    for values in itertools.product((0, 1), repeat=len(shared)):
        p = chance | dict(zip(shared, values, strict=True))
        for gate in nodes:
            if not isinstance(gate, Component):
                p[gate.name] = _independent(gate, [p[name] for name in gate.inputs])
        total += p[top] * math.prod(
            chance[n] if v else 1 - chance[n] for n, v in zip(shared, values, strict=True)
        )
    return total


def _independent(gate, inputs):
    if gate.kind == "imply":
        return 1 - inputs[0] * (1 - inputs[1])
    exactly = [1]
    for p in inputs:
        exactly = [a * (1 - p) + b * p for a, b in zip([*exactly, 0], [0, *exactly], strict=True)]
    n = len(inputs)
    return sum(p for count, p in enumerate(exactly) if holds(gate, [True] * count + [False] * (n - count)))


def outcome_values(model):
    logic, found = outcomes(model)
    t = float(model.time or 0)
    return {
        (outcome.tree, outcome.name): sum(
            number(logic, f, t) * probability(logic, e) for e, f in outcome.terms
        )
        for outcome in found
    }


def failure_times(model, times):
    """Every node's failure time, given each component's on the system clock."""
    at = dict(times)
    for name, gate in model.gates.items():
        inputs = [at[child] for child in gate.inputs]
        if gate.kind == "pand":
            at[name] = inputs[-1] if inputs == sorted(inputs) else NEVER
        elif gate.kind == "por":
            at[name] = inputs[0] if inputs[0] == min(inputs) else NEVER
        elif gate.kind == "after":
            at[name] = inputs[0] if inputs[0] > inputs[1] else NEVER
        elif gate.kind == "spare":
            at[name] = max(inputs)
        else:
            at[name] = min((t for t in inputs if holds(gate, [u <= t for u in inputs])), default=NEVER)
    return at


def markov(model, t):
    """P(top by t) over exponential components, by uniformising the chain of failure orders."""
    top = model.top()
    rates = {
        n: number(model, c.law.rate) for n, c in model.components.items() if isinstance(c.law, Exponential)
    }
    assert all(n in rates or c.law.probability.value == 0 for n, c in model.components.items())
    ordered = any(gate.kind in ("pand", "por", "after") for gate in model.gates.values())

    @cache
    def moves(order):
        at = failure_times(
            model, dict.fromkeys(model.components, NEVER) | {n: i for i, n in enumerate(order)}
        )
        if at[top] < NEVER:
            return None
        speed = dict(rates)
        for gate in model.gates.values():
            for i, name in enumerate(gate.inputs if gate.kind == "spare" else ()):
                if any(at[earlier] == NEVER for earlier in gate.inputs[:i]):
                    speed[name] *= number(model, model.components[name].dormancy)
        alive = [(name, rate) for name, rate in speed.items() if rate and name not in order]
        return [((*order, name) if ordered else tuple(sorted((*order, name))), rate) for name, rate in alive]

    total = sum(rates.values())
    state, failed, result, weight = {(): 1.0}, 0.0, 0.0, math.exp(-total * t)
    for step in range(1, int(3 * total * t) + 40):
        result += weight * failed
        weight *= total * t / step
        following = dict(state)
        for order, p in state.items():
            for target, rate in moves(order):
                following[order] -= p * rate / total
                if moves(target) is None:
                    failed += p * rate / total
                else:
                    following[target] = following.get(target, 0) + p * rate / total
        state = following
    return result
