"""Common-cause groups, expanded into independent events for each set of members that can fail together."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb
from typing import Literal, TypeAlias

from formal.frozen import frozen

from .errors import NOWHERE, ModelError, Place, located, suggestion
from .expr import ONE, Expr, apply, expression, parameter, watched
from .model import Model
from .nodes import (
    Bound,
    Component,
    Exponential,
    Fixed,
    Gate,
    Law,
    Node,
    Parameter,
    ProofTested,
    Repairable,
    Varying,
    law_values,
)
from .validate import repeated

MAX_GROUP_EVENTS = 20_000
Scheme: TypeAlias = Literal["beta", "mgl", "alpha", "phi"]
SCHEMES: tuple[Scheme, ...] = ("beta", "mgl", "alpha", "phi")
READINGS = {
    "alpha": "alpha factors are those of non-staggered testing, and are scaled to sum to 1",
    "phi": "the phi factor of a level goes in full to each set of that many members",
}
HIGHER_LEVELS = "in a common-cause group, the factors above the last level that is given are 0"


@frozen
class CommonCause:
    """A group as it is written. Its `factors` begin at level 2 for beta and MGL, and otherwise at 1."""

    name: str
    members: tuple[str, ...]
    scheme: Scheme
    factors: tuple[Expr, ...]
    place: Place = field(default=NOWHERE, compare=False)

    @property
    def first_level(self) -> int:
        return 2 if self.scheme in ("beta", "mgl") else 1


def shares(group: CommonCause) -> tuple[dict[int, Expr], list[Bound]]:
    """For each k, the share of a member's total that fails one given set of k; and what must hold of them.

    >>> shares(CommonCause("pumps", ("A", "B", "C"), "beta", (expression("0.1"),)))[0]
    {1: expression('0.9'), 3: expression('0.1')}
    """
    size, factors = len(group.members), group.factors
    if group.scheme == "beta":
        return {1: 1 - factors[0], size: factors[0]}, []
    highest = group.first_level + len(factors) - 1
    if sum(comb(size, k) for k in range(1, min(highest, 20) + 1)) > MAX_GROUP_EVENTS:
        raise ModelError(f"it expands past the limit of {MAX_GROUP_EVENTS:,} events")
    levels = dict(enumerate(factors, 1))
    if group.scheme == "mgl":
        stops = enumerate([*(1 - factor for factor in factors), ONE], 1)
        return {k: apply("mul", *factors[: k - 1], stop) / comb(size - 1, k - 1) for k, stop in stops}, []
    if group.scheme == "alpha":
        total = apply("add", *(k * alpha for k, alpha in levels.items()))
        return {k: k * alpha / total / comb(size - 1, k - 1) for k, alpha in levels.items()}, []
    total = apply("add", *factors)
    margin = expression("1e-4") - apply("max", total - 1, 1 - total)  # factors are usually rounded
    if margin.value is not None and margin.value < 0:
        raise ModelError(f"its phi factors sum to {total}, not to 1")
    what = f"phi factors of the group {group.name} do not sum to 1: the margin"
    return levels, [Bound(what, margin, "non-negative", group.place)]


def expanded(
    group: CommonCause, by_size: Mapping[int, Expr], law: Callable[[Expr], Law | None]
) -> list[Node]:
    """An event such as `[A B]` for each set of members, and for each member an OR gate over its events."""
    nodes: list[Node] = []
    causes: dict[str, list[str]] = {member: [] for member in group.members}
    for size, share in by_size.items():
        its_law = law(share)
        for together in combinations(group.members, size):
            name = f"[{' '.join(together)}]"
            nodes.append(Component(name, its_law, place=group.place))
            for member in together:
                causes[member].append(name)
    return nodes + [Gate(member, "or", tuple(each), place=group.place) for member, each in causes.items()]


def _common_law(group: CommonCause, nodes: Mapping[str, Node], standing_by: set[str]) -> Law | None:
    if len(group.members) < 2:
        raise ModelError("it has fewer than 2 members")
    if twice := repeated(group.members):
        raise ModelError(f"it lists {twice} twice")
    laws = []
    for name in group.members:
        if (node := nodes.get(name)) is None:
            raise ModelError(f"{name} is used but not defined{suggestion(name, nodes)}")
        if not isinstance(node, Component):
            raise ModelError(f"{name} is a gate, or a member of another group")
        if name in standing_by:
            raise ModelError(f"{name} is a spare, which a common cause cannot reach while it waits")
        if not isinstance(node.law, Fixed | Varying | Exponential | Repairable | ProofTested | None):
            raise ModelError(f"{name} has neither a probability nor a constant rate to share out")
        if any(map(watched, law_values(node.law).values())):
            raise ModelError(f"the rate of {name} depends on the state")
        if node.switch != ONE:
            raise ModelError(f"{name} has a switch, but is not itself a spare of any gate")
        if node.dormancy != getattr(nodes[group.members[0]], "dormancy", ONE):
            raise ModelError(
                f"its members must wait alike, but {group.members[0]} and {name} differ in dormancy"
            )
        laws.append(node.law)
        if node.law != laws[0]:
            raise ModelError(
                f"its members must have the same values, but {group.members[0]} and {name} differ"
            )
    return laws[0]


def _factor_names(group: CommonCause) -> Iterator[str]:
    most = 1 if group.scheme == "beta" else len(group.members) + 1 - group.first_level
    if not 1 <= len(group.factors) <= most:
        wanted = "one factor" if most == 1 else f"from 1 to {most} factors"
        raise ModelError(f"{group.scheme} takes {wanted} here, not {len(group.factors)}")
    for level in range(group.first_level, group.first_level + len(group.factors)):
        yield f"{group.name}.{group.scheme}{'' if group.scheme == 'beta' else level}"


@dataclass
class Expansion:
    """All the nodes of a model with its groups expanded, and what the groups add to it.

    The factors and the members' values become parameters such as `pumps.beta` and `pumps.rate`, so that they
    can be overridden.
    """

    nodes: list[Node]
    parameters: list[Parameter] = field(default_factory=list)
    bounds: list[Bound] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: For each event of a group, the member whose dormancy it has.
    first_member: dict[str, str] = field(default_factory=dict)

    def add(self, group: CommonCause, standing_by: set[str]) -> None:
        table, place = {node.name: node for node in self.nodes}, group.place
        with located(place, f"the common-cause group {group.name}"):
            law = _common_law(group, table, standing_by)
            factors = dict(zip(_factor_names(group), group.factors, strict=True))
            shares(group)  # so that a message has the numbers in it
            by_size, bounds = shares(replace(group, factors=tuple(map(parameter, factors))))
        values = {key: parameter(f"{group.name}.{key}") for key in law_values(law)}
        given = factors | {values[key].name: value for key, value in law_values(law).items()}
        self.parameters += [Parameter(name, value, place) for name, value in given.items()]
        self.bounds += [Bound(f"factor {name}", parameter(name), "unit", place) for name in factors] + bounds
        main = "probability" if "probability" in values else "rate"
        if main == "probability":
            self.bounds.append(Bound(f"probability of the group {group.name}", values[main], "unit", place))

        def shared(share: Expr) -> Law | None:
            return law and replace(law, **values | {main: share * values[main]})  # type: ignore[arg-type]

        members = [node for name in group.members if isinstance(node := table[name], Component)]
        first, given_as = members[0], next((each.given_as for each in members if each.given_as), "")
        self.nodes = [node for node in self.nodes if node.name not in group.members]
        for node in expanded(group, by_size, shared):
            if isinstance(node, Component):
                self.nodes.append(replace(node, dormancy=first.dormancy, given_as=given_as))
                self.first_member[node.name] = first.name
            else:
                self.nodes.append(replace(node, label=table[node.name].label))
        said = [READINGS.get(group.scheme), HIGHER_LEVELS * (max(by_size) < len(group.members))]
        said.append("a common failure is repaired as one event" * isinstance(law, Repairable))
        self.notes += [f"{place}: " * (place != NOWHERE) + f"{group.name}: {each}" for each in said if each]


def with_common_causes(nodes: Sequence[Node], groups: Sequence[CommonCause]) -> Expansion:
    expansion = Expansion(list(nodes))
    spare_gates = (node for node in nodes if isinstance(node, Gate) and node.kind == "spare")
    standing_by = {name for gate in spare_gates for name in gate.inputs[1:]} if groups else set()
    for group in groups:
        expansion.add(group, standing_by)
    return expansion


def members_of(nodes: Mapping[str, Node], group: str) -> list[str]:
    """The members of the group of this name; none if there is no such group."""
    gates = (name for name, node in nodes.items() if node.inputs[:1] == (f"[{name}]",))
    return next((found[1] for name in gates if (found := group_of(nodes, name)) and found[0] == group), [])


def named_alike(model: Model, other: Model) -> Model:
    """The model, with the other's name for each common event that has the same members in another order."""

    def common_events(own: Model, beside: Model) -> dict[tuple[str, ...], str]:
        names = (name for name in own.components if name not in beside.nodes)
        return {tuple(sorted(name[1:-1].split())): name for name in names if name[0] + name[-1] == "[]"}

    theirs = common_events(other, model)
    new = {name: theirs[key] for key, name in common_events(model, other).items() if key in theirs}
    tied = {*model.tops, *(name for each in model.couplings for name in each.inputs)}
    if not new or not tied.isdisjoint(new):
        return model
    nodes = [
        replace(node, inputs=tuple(new.get(name, name) for name in node.inputs))
        if isinstance(node, Gate)
        else replace(node, name=new.get(node.name, node.name))
        for node in model.nodes.values()
    ]
    return model.replace(nodes=nodes)


def group_of(nodes: Mapping[str, Node], member: str) -> tuple[str, list[str]] | None:
    """The name and the members of the group whose parameters hold this member's values, if there is one."""

    def name_of(node: Node) -> str:
        own = nodes[node.inputs[0]] if node.inputs[:1] == (f"[{node.name}]",) else None
        values = law_values(own.law) if isinstance(own, Component) else {}
        found = (
            name.removesuffix(f".{key}")
            for key, value in values.items()
            for name in sorted(value.parameters)
            if name.endswith(f".{key}")
        )
        return next(found, "")

    group = name_of(nodes[member])
    return (group, [name for name, node in nodes.items() if name_of(node) == group]) if group else None
