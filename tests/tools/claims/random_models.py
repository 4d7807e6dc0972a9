"""Random models over four components, and their meaning by brute force."""

from itertools import product
from math import inf

from formal.models import Component, Exponential, Gate, Model, expression

NAMES = "ABCD"
STATIC = ["and", "or", "and", "or", "series", "parallel", "atleast", "kofn", "not", "xor", "true", "false"]
ORDERED = ["and", "or", "atleast", "pand", "por", "after"]


def random_model(chance, gates, kinds=STATIC):
    nodes = [Component(name, Exponential(expression(1))) for name in NAMES]
    for i in range(gates):
        kind = chance.choice(kinds if i < gates - 1 else kinds[:6])
        count = {"not": 1, "after": 2, "true": 0, "false": 0}.get(kind, chance.randint(2, 3))
        inputs = tuple(each.name for each in chance.sample(nodes, count))
        nodes.append(
            Gate(f"G{i}", kind, inputs, chance.randint(1, count) if kind in ("atleast", "kofn") else 0)
        )
    return Model(nodes, tops=[nodes[-1].name])


def states():
    return [
        {name for name, down in zip(NAMES, each, strict=True) if down} for each in product([0, 1], repeat=4)
    ]


def fails(model, failed, name=None):
    node = model.nodes[name or model.top()]
    if isinstance(node, Component):
        return node.name in failed
    count, size = sum(fails(model, failed, each) for each in node.inputs), len(node.inputs)
    return {
        "and": count == size, "parallel": count == size, "or": count > 0, "series": count > 0,
        "atleast": count >= node.k, "kofn": size - count < node.k, "not": count == 0, "xor": count % 2 == 1,
        "true": True, "false": False,
    }[node.kind]  # fmt: skip


def orders():
    return [dict(zip(NAMES, each, strict=True)) for each in product([1, 2, 3, 4, inf], repeat=4)]


def failure_time(model, times, name=None):
    node = model.nodes[name or model.top()]
    if isinstance(node, Component):
        return times.get(node.name, inf)
    inputs = [failure_time(model, times, each) for each in node.inputs]
    return {
        "and": max(inputs),
        "or": min(inputs),
        "atleast": sorted(inputs)[node.k - 1],
        "pand": inputs[-1] if sorted(inputs) == inputs else inf,
        "por": inputs[0] if inputs[0] == min(inputs) else inf,
        "after": inputs[0] if inputs[0] > inputs[1] else inf,
    }[node.kind]
