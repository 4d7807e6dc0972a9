"""Translates a claim into a term over the library's own definitions."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import combinations

from formal import kernel as k
from formal.tactics import And, Lambda, Or, Term, Var, exp, real, to_term
from formal.tools.claims.language.evaluation import ARITHMETIC, COMPARE
from formal.tools.claims.language.nodes import EVENT, TIME, ClaimError, Node, Question, denominators
from theories.dynamic_diagrams import operators as blocks
from theories.foundations import probability
from theories.foundations.extended_reals import Normal, ext_le, ext_lt
from theories.foundations.independence import indep, mutual_indep
from theories.foundations.probability import NOTHING, compl, is_event, omega, p, p_space, prob, prob_space


def _xor(first: Term, second: Term) -> Term:
    from theories.fault_trees.gates import XOR_FT_gate

    return XOR_FT_gate(p, first, second)


def _atleast(count: int, inputs: list[Term]) -> Term:
    from theories.fault_trees.voting import K_OUT_N_FT_gate

    return K_OUT_N_FT_gate(p, count, inputs)


def _rpow(base: Term, exponent: Term) -> Term:
    from theories.foundations.calculus.powers import rpow

    return rpow(base, exponent)


def _gate(node: Node, args: list[Term]) -> Term:
    from theories.claims.order_gates import before, incl_before
    from theories.dynamic_diagrams.distributions import first_of, kth_failure
    from theories.dynamic_diagrams.failure_times import standby

    if node.op == "vote":
        return kth_failure(node.value, args)
    if node.op == "pand":
        return reduce(lambda earlier, later: blocks.R_INCLUSIVE_AFTER(later, earlier), args)
    if node.op == "por":
        return first_of(args[0], reduce(blocks.R_AND, args[1:]))
    return {"before": before, "incl_before": incl_before, "standby": standby}[node.op](*args)


_GATES = ("vote", "pand", "por", "before", "incl_before", "standby")
_FOLDED: dict[str, Callable[[Term, Term], Term]] = {
    "series": blocks.R_AND, "parallel": blocks.R_OR,
    "inter": operator.and_, "union": operator.or_, "diff": operator.sub, "xor": _xor,
}  # fmt: skip
_APPLIED: dict[str, Callable[..., Term]] = {
    "after": blocks.R_AFTER, "simult": blocks.R_SIMULT, "incl_after": blocks.R_INCLUSIVE_AFTER,
    "wsp": blocks.R_WSP, "csp": blocks.R_CSP, "hsp": blocks.R_HSP,
    "always": blocks.R_ALWAYS, "never": blocks.R_NEVER, "instant": lambda t: Lambda(omega, Normal(t)),
    "certain": lambda: p_space(p), "impossible": lambda: NOTHING, "compl": lambda a: compl(p, a),
    "neg": operator.neg, "exp": exp, "rpow": _rpow, "prob": lambda a: prob(p, a),
    "and": And, "or": Or, "not": operator.invert,
    "indep": lambda *events: indep(p, *events) if len(events) == 2 else mutual_indep(p, events),
    "disjoint": lambda *events: And(*[a & b == NOTHING for a, b in combinations(events, 2)]),
}  # fmt: skip
_SORTS = {"time": blocks.TIME, "event": probability.EVENT, "real": k.REAL}


class Translation:
    """Failure times are compared at one arbitrary outcome ω, so a theorem about them holds at each.

    >>> from formal.tools.claims.language.reader import read_question
    >>> Translation()(read_question("X * Y <= X").claim)
    (X·Y)(ω) ≤ X(ω)
    """

    def __init__(self, given: Mapping[Node, Term] | None = None) -> None:
        self._terms = dict(given or {})
        #: The node behind each term that has been made.
        self.origin: dict[Term, Node] = {}

    def __call__(self, node: Node) -> Term:
        if node not in self._terms:
            self._terms[node] = self._translate(node, [self(arg) for arg in node.args])
        self.origin[self._terms[node]] = node
        return self._terms[node]

    def _translate(self, node: Node, args: list[Term]) -> Term:
        if node.op in _SORTS:
            return Var(node.value, _SORTS[node.op])
        if node.op in _FOLDED:
            return reduce(_FOLDED[node.op], args)
        if node.op in _APPLIED:
            return _APPLIED[node.op](*args)
        if node.op in _GATES:
            return _gate(node, args)
        if node.op in COMPARE:
            return _compared(node.op, node.args[0].kind, *args)
        if node.op == "number":
            return real(node.value)
        if node.op == "atleast":
            return _atleast(node.value, args)
        if node.op == "power":
            base = args[0] if node.value >= 0 else 1 / args[0]
            return base ** abs(int(node.value))
        for sign, arg in zip(node.value[1:], args[1:], strict=True):
            args[0] = ARITHMETIC[sign](args[0], arg)
        return args[0]

    def hypotheses(self, question: Question) -> list[Term]:
        """What the kinds of the names say, and then the assumptions, which presuppose their denominators."""
        found = [prob_space(p)] if any(node.kind == EVENT for node in question.parts) else []
        found += [is_event(self(Node("event", value=name))) for name in question.names("event")]
        found += [ext_le(Normal(0), self(Node("time", value=name))(omega)) for name in question.names("time")]
        found += [self(each) != 0 for each in denominators(*question.assumptions) if not is_safe(each)]
        return list(dict.fromkeys([*found, *map(self, question.assumptions)]))


_OPERATORS = {
    "R_AND": "series", "R_OR": "parallel", "R_AFTER": "after", "R_SIMULT": "simult",
    "R_INCLUSIVE_AFTER": "incl_after", "R_WSP": "wsp", "R_CSP": "csp", "R_HSP": "hsp", "R_ALWAYS": "always",
    "R_NEVER": "never", "intersection": "inter", "union": "union", "setminus": "diff", "compl": "compl",
    "XOR_FT_gate": "xor", "p_space": "certain", "empty": "impossible", "exp": "exp", "-": "neg",
    "=": "==", "<": "<", "<=": "<=",
}  # fmt: skip


def node_of(term: Term, names: Mapping[Term, Node]) -> Node:
    """The way back, for the sides of a law and for a model's conditions on its parameters."""
    if term in names:
        return names[term]
    if term.head in ("var", "number"):
        return Node(
            "number"
            if term.head == "number"
            else next(op for op, sort in _SORTS.items() if sort is term.sort),
            value=term.data,
        )
    if term.head is k.NOT and term.args[0].head is k.EQ:
        return Node("!=", node_of(term.args[0], names).args)
    name, args = str(term.head), tuple(node_of(each, names) for each in term.args if each is not p)
    if name in ARITHMETIC and len(args) == 2:
        return Node("sum", args, "+" + name) if name in "+-" else Node("product", args, "*" + name)
    if name not in _OPERATORS:
        raise ClaimError(f"a claim cannot speak of {term}")
    if "<" in name and args[0].op == "number":
        return Node(name.replace("<", ">"), args[::-1])
    return Node(_OPERATORS[name], args)


def is_safe(denominator: Node) -> bool:
    """Whether it is a number other than 0, as it stands."""
    return denominator.op == "number" and denominator.value != 0


def _compared(relation: str, kind: str, left: Term, right: Term) -> Term:
    if kind == TIME:
        left, right = left(omega), right(omega)
    if relation in (">", ">="):
        relation, left, right = relation.replace(">", "<"), right, left
    if kind == TIME and "<" in relation:
        return (ext_lt if relation == "<" else ext_le)(left, right)
    if kind == EVENT and relation == "<":
        return And(left <= right, left != right)
    return to_term(COMPARE[relation](left, right))
