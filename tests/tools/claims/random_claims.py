"""Random expressions, each as text and as a Python function that shares no code with the product."""

from itertools import product
from math import inf


def _after(x, y):
    return x if x > y else inf


TIME_OPERATORS = [
    ("({} * {})", min),
    ("({} + {})", max),
    ("({} * {})", min),
    ("({} + {})", max),
    ("after({}, {})", _after),
    ("simult({}, {})", lambda x, y: x if x == y else inf),
    ("incl_after({}, {})", lambda x, y: x if x >= y else inf),
    ("csp({}, {})", lambda y, x: _after(x, y)),
    ("wsp({}, {}, {})", lambda y, a, d: min(_after(a, y), _after(y, d))),
]
EVENT_OPERATORS = [
    ("({} & {})", lambda a, b: a and b),
    ("({} | {})", lambda a, b: a or b),
    ("({} & {})", lambda a, b: a and b),
    ("({} | {})", lambda a, b: a or b),
    ("({} ^ {})", lambda a, b: a != b),
    ("({} - {})", lambda a, b: a and not b),
    ("~{}", lambda a: not a),
    ("atleast(2, {}, {}, {})", lambda *events: sum(events) >= 2),
]
NAMES = "ABC"
#: Three names can lie in no more orders than these values allow.
ORDERS = [dict(zip(NAMES, each, strict=True)) for each in product([0, 1, 2, 3, inf], repeat=3)]
WAYS = [dict(zip(NAMES, each, strict=True)) for each in product([False, True], repeat=3)]


def _expression(chance, operators, constants, depth):
    if depth == 0 or chance.random() < 0.15:
        name = chance.choice([*NAMES * 5, *constants])
        return name, lambda at: constants[name] if name in constants else at.get(name, 0)
    template, function = chance.choice(operators)
    parts = [_expression(chance, operators, constants, depth - 1) for _ in range(template.count("{}"))]
    return template.format(*[text for text, _ in parts]), lambda at: function(*[f(at) for _, f in parts])


def random_time(chance, depth=2):
    return _expression(chance, TIME_OPERATORS, {"ALWAYS": 0, "NEVER": inf}, depth)


def random_event(chance, depth=2):
    text, function = _expression(chance, EVENT_OPERATORS, {"ALWAYS": True, "NEVER": False}, depth)
    return f"({text} | NEVER)", function  # a bare name would be a failure time
