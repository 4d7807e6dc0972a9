"""The parts of a claim, and the error for one that cannot be read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from formal.display import PlainError
from formal.frozen import frozen

TIME, EVENT, REAL, CLAIM = "failure time", "event", "number", "claim"
LIFETIME = "lifetime"  # a failure time in a claim about its distribution
RELATIONS = ("==", "!=", "<", "<=", ">", ">=")
DISTRIBUTIONS = ("exponential", "weibull", "erlang")
#: What only a claim about lifetimes with distributions holds. A "chance" is P of a claim about failure times.
OF_LIFETIMES = ("chance", "mean", "variance", "hazard", "indep_times", *DISTRIBUTIONS)
#: These bind an "index" in their first operand, which runs from the second to the third.
OVER_RANGES = ("big_sum", "big_prod", "big_union", "big_inter", "big_indep", "big_disjoint", "every")
#: These bind a variable too, and their value may not exist.
OF_CALCULUS = ("integral", "derivative", "limit", "sequence_limit", "infinite_sum")
OF_INTEGERS = ("whole", "index", "item", "event_item", "npow", "binomial", "factorial", *OVER_RANGES)
FUNCTIONS = ("ln", "sqrt", "gamma", "rpow", "min", "max", "abs")
_OPERATORS = {
    TIME: "time series parallel after simult incl_after wsp csp hsp always never instant "
    "before incl_before pand por vote standby",
    EVENT: "event inter union xor diff compl atleast certain impossible event_item big_union big_inter",
    REAL: "real number sum product neg power exp prob measure whole index bound infinity item npow binomial "
    "factorial big_sum big_prod chance mean variance hazard " + " ".join([*FUNCTIONS, *OF_CALCULUS]),
    CLAIM: "indep disjoint and or not integer every big_indep big_disjoint indep_times "
    + " ".join([*RELATIONS, *DISTRIBUTIONS]),
}
_KINDS = {op: kind for kind, ops in _OPERATORS.items() for op in ops.split()}


class ClaimError(PlainError, ValueError):
    """A claim cannot be read, or is past a limit. `column` counts from 1, and is 0 if no place is at fault.

    >>> print(ClaimError("a bracket is not closed", "P(A == 1", 2))
    column 2: a bracket is not closed
      P(A == 1
       ^
    """

    def __init__(self, cause: str, source: str = "", column: int = 0) -> None:
        super().__init__(cause, source, column)
        self.cause, self.source, self.column = cause, source, column

    def __str__(self) -> str:
        if not self.column:
            return self.cause
        start = max(0, self.column - 60)
        shown = "".join(c if c.isprintable() else " " for c in self.source[start : start + 100])
        return f"column {self.column}: {self.cause}\n  {shown}\n  {' ' * (self.column - 1 - start)}^"


@frozen
class Node:
    """An operator and its operands.

    `value` is the name of a "time", "event", "real" or "measure"; the Fraction of a "number"; the
    integer of a "power" or "atleast"; and one sign for each operand of a "sum" or "product".
    The "prob" or "chance" of a condition has the value "given", and a "series" or "parallel" that was typed
    as a function has that function's name, so that each is written back as it was typed.

    A "whole" is a name that stands for an integer, and an "item" or "event_item" is a member of the family
    `value`. An operator that binds a variable has its name as `value`; in the first operand it occurs as an
    "index" if it is an integer, and else as "bound". An "npow" is a power whose exponent is a natural number.
    """

    op: str
    args: tuple[Node, ...] = ()
    value: Any = None

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.op, self.args, self.value))

    @property
    def kind(self) -> str:
        return _KINDS[self.op]


def number(value: Fraction | int) -> Node:
    return Node("number", value=Fraction(value))


def joined(op: str, parts: list[Node] | tuple[Node, ...]) -> Node:
    """The operator over one or more parts; one part stands alone."""
    return parts[0] if len(parts) == 1 else Node(op, tuple(parts))


def conditional(event: Node, condition: Node) -> Node:
    """P(event given condition), which is by definition a quotient.

    >>> denominators(conditional(Node("event", value="A"), Node("certain")))[0].args[0].op
    'certain'
    """
    measure, meet = ("prob", "inter") if event.kind == EVENT else ("chance", "and")
    both = Node(measure, (Node(meet, (event, condition)),))
    return Node("product", (both, Node(measure, (condition,), "given")), "*/")


def walk(*roots: Node) -> Iterator[Node]:
    """Each distinct part once, operands first."""
    seen: set[Node] = set()

    def visit(node: Node) -> Iterator[Node]:
        if node not in seen:
            seen.add(node)
            for arg in node.args:
                yield from visit(arg)
            yield node

    for root in roots:
        yield from visit(root)


def conjuncts(*claims: Node) -> list[Node]:
    return [part for each in claims for part in (conjuncts(*each.args) if each.op == "and" else [each])]


def denominators(*roots: Node) -> list[Node]:
    """All that is divided by, the innermost first."""
    found = []
    for node in walk(*roots):
        if node.op == "product":
            found += [arg for arg, sign in zip(node.args, node.value, strict=True) if sign == "/"]
        elif node.op == "power" and node.value < 0:
            found.append(node.args[0])
    return list(dict.fromkeys(found))


@frozen
class Question:
    """Does the claim follow from the assumptions, for all values of their names?"""

    claim: Node
    assumptions: tuple[Node, ...] = field(default=())

    @cached_property
    def parts(self) -> list[Node]:
        return list(walk(self.claim, *self.assumptions))

    def having(self, *ops: str) -> list[Node]:
        return [node for node in self.parts if node.op in ops]

    def names(self, op: str) -> list[str]:
        """The names of the failure times ("time"), the events ("event") or the numbers ("real")."""
        return sorted((node.value for node in self.having(op)), key=lambda name: (len(name), name))

    def assuming(self, *more: Node) -> Question:
        return replace(self, assumptions=(*self.assumptions, *more))
