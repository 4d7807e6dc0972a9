"""Translates the laws, events and measures of lifetimes into the library's terms, and closed forms back."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import reduce

from formal import kernel as k
from formal.tactics import Term
from formal.tools.claims.analytic.algebra import as_integer
from formal.tools.claims.analytic.terms import AnalyticTranslation
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.language.nodes import RELATIONS, TIME, Node
from formal.tools.claims.language.notation import typed
from theories.claims.lifetime_measures import life_hazard, life_variance, mean_life
from theories.dynamic_diagrams.failure_times import earlier
from theories.dynamic_diagrams.reliability import DRBD_event
from theories.foundations.countable import fail_before
from theories.foundations.probability import compl, p, prob
from theories.foundations.random_variables import exp_dist, fail_event
from theories.independence.tactics import independence_of
from theories.lifetimes.distributions import erlang_dist, weibull_dist

MEASURES = ("chance", "mean", "variance", "hazard")
_OF_SPACE = {
    "mean": mean_life, "variance": life_variance, "hazard": life_hazard,
    "exponential": exp_dist, "weibull": weibull_dist,
}  # fmt: skip
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}


def _phases(count: Term) -> Term:
    found = as_integer(count)
    assert found is not None  # the reader has seen to it
    return found


class LifetimeTranslation(AnalyticTranslation):
    """The probability of a claim about failure times is that of the set of outcomes at which it holds.

    >>> from formal.tools.claims.language.reader import read_question
    >>> LifetimeTranslation()(read_question("P(X < Y and X > t) <= mean(X)").claim)
    P({X < Y} ∩ {X > t}) ≤ mean(X)
    """

    def _translate(self, node: Node, args: list[Term]) -> Term:
        if node.op == "chance":
            return prob(p, self.event(node.args[0]))
        if node.op in _OF_SPACE:
            return _OF_SPACE[node.op](p, *args)
        if node.op == "erlang":
            return erlang_dist(p, args[0], _phases(args[1]), args[2])
        return independence_of(args) if node.op == "indep_times" else super()._translate(node, args)

    def event(self, claim: Node) -> Term:
        if claim.op == "not":
            return compl(p, self.event(claim.args[0]))
        if claim.op in ("and", "or"):
            return reduce(operator.and_ if claim.op == "and" else operator.or_, map(self.event, claim.args))
        if claim.op not in RELATIONS or claim.args[0].kind != TIME:
            raise Undecided(f"{typed(claim)} is inside P, and does not compare a failure time")
        first, second = claim.args
        if first.op == "instant" and second.op != "instant":
            return self.event(Node(_MIRRORED[claim.op], (second, first)))
        if claim.op in ("==", "!="):
            apart = self.event(Node("<", claim.args)) | self.event(Node(">", claim.args))
            return apart if claim.op == "!=" else compl(p, apart)
        if claim.op == ">=":
            return compl(p, self.event(Node("<", claim.args)))
        if second.op == "instant":
            level = {"<": fail_before, "<=": fail_event, ">": DRBD_event}[claim.op]
            return level(p, self(first), self(second.args[0]))
        if claim.op == "<=":
            return compl(p, self.event(Node(">", claim.args)))
        return earlier(self(first), self(second)) if claim.op == "<" else earlier(self(second), self(first))


_OPERATORS = {"-": "neg", "gamma_fn": "gamma", "=": "==", "and": "and", "or": "or", "not": "not"} | {
    each: each for each in ("exp", "ln", "sqrt", "rpow", "<", "<=")
}


def as_node(term: Term, known: Mapping[Term, Node]) -> Node:
    """A closed form, or a claim about some, in the claim language. `known` has the nodes of its leaves."""
    done: dict[Term, Node] = {}
    for part in k.subterms(term, children=lambda each: () if each in known else each.args):
        name = str(part.head)
        if part in known or part.head == "number":
            done[part] = known.get(part) or Node("number", value=part.data)
            continue
        args = tuple(done[each] for each in part.args)
        if name in ("+", "-", "*", "/") and len(args) == 2:
            done[part] = Node("sum", args, "+" + name) if name in "+-" else Node("product", args, "*" + name)
        elif name in _OPERATORS:
            done[part] = Node(_OPERATORS[name], args)
        else:
            raise Undecided(f"a closed form holds {part}, which a claim cannot speak of")
    return done[term]
