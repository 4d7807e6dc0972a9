"""Common-cause groups, expanded into independent events for each set of members that can fail together."""

from itertools import combinations
from math import comb

from ...errors import ModelError, located, suggestion
from ...expr import ONE, Expr, apply, expression
from ...nodes import Component, Fixed, Gate, Node
from .document import Element
from .expressions import Expressions

MAX_GROUP_EVENTS = 20_000
_FIRST_LEVEL = {"beta-factor": 2, "MGL": 2, "alpha-factor": 1, "phi-factor": 1}
_READINGS = {
    "alpha-factor": "alpha factors are those of non-staggered testing, and are scaled to sum to 1",
    "phi-factor": "the phi factor of a level goes in full to each set of that many members",
}


def expand(group: Element, members: list[str], read: Expressions) -> list[Node]:
    """An event such as `[A B]` for each set of members, and for each member an OR gate over its events."""
    with located(group.place, f"the common-cause group {group['name']}"):
        if group["model"] not in _FIRST_LEVEL:
            raise ModelError(f"unknown model {group['model']}{suggestion(group['model'], _FIRST_LEVEL)}")
        if len(members) < 2:
            raise ModelError("it has fewer than 2 members")
        for part in group.children:
            part.require(("members", "distribution", "factors", "factor"), "in a common-cause group")
        totals = [read(part.holding(1)[0]) for part in group.children if part.tag == "distribution"]
        if len(totals) != 1:
            raise ModelError("it needs one <distribution>")
        read.bound(f"probability of the group {group['name']}", totals[0], "unit", group)
        shares = _shares(group, len(members), _factors(group, len(members), read), read)
    if group["model"] in _READINGS:
        read.definitions.notes.add(group.place, _READINGS[group["model"]], group["name"])
    if max(shares) < len(members):
        sentence = "in a common-cause group, the factors above the last level that is given are 0"
        read.definitions.notes.add(group.place, sentence, group["name"])
    nodes: list[Node] = []
    causes: dict[str, list[str]] = {member: [] for member in members}
    for size, share in shares.items():
        law = Fixed(share * totals[0])
        for together in combinations(members, size):
            name = f"[{' '.join(together)}]"
            nodes.append(Component(name, law, place=group.place))
            for member in together:
                causes[member].append(name)
    return nodes + [Gate(member, "or", tuple(causes[member]), place=group.place) for member in members]


def _factors(group: Element, size: int, read: Expressions) -> list[Expr]:
    """The factors in the order of their levels. A factor with no level follows the one before it."""
    is_beta = group["model"] == "beta-factor"
    first = size if is_beta else _FIRST_LEVEL[group["model"]]
    level = first - 1
    factors: dict[int, Expr] = {}
    for part in group.children:
        for factor in part.children if part.tag == "factors" else [part] if part.tag == "factor" else []:
            factor.require(["factor"], "in <factors>")
            level = factor.whole_number("level") if "level" in factor.attributes else level + 1
            level = size if is_beta and level == 2 else level
            if level in factors or not first <= level <= size:
                cause = f"each factor of {group['name']} needs a level of its own, from {first} to {size}"
                raise ModelError(cause, factor.place)
            factors[level] = read(factor.holding(1)[0])
            read.bound(f"common-cause factor of the group {group['name']}", factors[level], "unit", factor)
    for level in range(first, max(factors, default=first) + 1):
        if level not in factors:
            raise ModelError(f"it has no factor for level {level}")
    if not is_beta and sum(comb(size, k) for k in range(1, min(max(factors), 20) + 1)) > MAX_GROUP_EVENTS:
        raise ModelError(f"it expands past the limit of {MAX_GROUP_EVENTS:,} events")
    return [factors[level] for level in sorted(factors)]


def _shares(group: Element, size: int, factors: list[Expr], read: Expressions) -> dict[int, Expr]:
    """For each k, the probability that one given set of k members fails, as a share of a member's total."""
    levels = dict(enumerate(factors, 1))
    match group["model"]:
        case "beta-factor":
            return {1: 1 - factors[0], size: factors[0]}
        case "MGL":
            stops = enumerate([*(1 - factor for factor in factors), ONE], 1)
            return {k: apply("mul", *factors[: k - 1], stop) / comb(size - 1, k - 1) for k, stop in stops}
        case "alpha-factor":
            total = apply("add", *(k * alpha for k, alpha in levels.items()))
            return {k: k * alpha / total / comb(size - 1, k - 1) for k, alpha in levels.items()}
    total = apply("add", *factors)
    tolerance = expression("1e-4")  # factors are usually rounded
    if total.value is not None and apply("lt", tolerance, apply("max", total - 1, 1 - total)).value:
        raise ModelError(f"its phi factors sum to {total}, not to 1")
    what = f"phi factors of the group {group['name']} do not sum to 1: the margin"
    read.bound(what, tolerance - apply("max", total - 1, 1 - total), "non-negative", group)
    return levels
