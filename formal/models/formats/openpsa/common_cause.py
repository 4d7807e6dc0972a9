"""Open-PSA's common-cause groups."""

from ...common_causes import HIGHER_LEVELS, READINGS, CommonCause, Scheme, expanded, shares
from ...errors import ModelError, located, suggestion
from ...expr import Expr
from ...nodes import Fixed, Node
from .document import Element
from .expressions import Expressions

_FIRST_LEVEL = {"beta-factor": 2, "MGL": 2, "alpha-factor": 1, "phi-factor": 1}
_SCHEMES: dict[str, Scheme] = {
    "beta-factor": "beta",
    "MGL": "mgl",
    "alpha-factor": "alpha",
    "phi-factor": "phi",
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
        factors = tuple(_factors(group, len(members), read))
        cause = CommonCause(group["name"], tuple(members), _SCHEMES[group["model"]], factors, group.place)
        by_size, bounds = shares(cause)
        for bound in bounds:
            read.bound(bound.what, bound.value, bound.range, group)
    if cause.scheme in READINGS:
        read.definitions.notes.add(group.place, READINGS[cause.scheme], group["name"])
    if max(by_size) < len(members):
        read.definitions.notes.add(group.place, HIGHER_LEVELS, group["name"])
    return expanded(cause, by_size, lambda share: Fixed(share * totals[0]))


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
    return [factors[level] for level in sorted(factors)]
