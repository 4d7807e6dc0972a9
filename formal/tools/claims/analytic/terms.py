"""Translates the functions, ranges and calculus of a claim into the library's terms."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from formal import kernel as k
from formal.tactics import ForAll, If, Implies, Lambda, Term, Var, ln, to_real
from formal.tools.claims.analytic.algebra import as_integer
from formal.tools.claims.deciding.translation import Translation, is_safe
from formal.tools.claims.language.binding import domain, loose, variable_of
from formal.tools.claims.language.nodes import OF_CALCULUS, Node, Question, conjuncts, walk
from theories.claims.estimates import derivative, integral_to_infinity
from theories.claims.families import range_disjoint, range_inter, range_union
from theories.claims.ranges import members, range_prod, range_sum
from theories.fault_trees.voting import binomial
from theories.foundations.calculus import definitions as calculus
from theories.foundations.calculus.gamma import gamma_fn
from theories.foundations.calculus.powers import sqrt
from theories.foundations.calculus.sums import factorial
from theories.foundations.independence import mutual_indep
from theories.foundations.numbers import absolute, converges, power
from theories.foundations.probability import EVENT, is_event, p

#: For each value that may not exist, the predicate which says that it does, and is the last argument.
EXISTENCE: dict[object, k.Symbol] = {
    calculus.integral: calculus.has_integral, integral_to_infinity: calculus.has_integral_to_infinity,
    derivative: calculus.has_derivative, calculus.limit: calculus.tends_to,
    calculus.sequence_limit: converges,
}  # fmt: skip


def _integer(term: Term) -> Term:
    found = as_integer(term)
    assert found is not None  # the reader has seen to it
    return found


_FUNCTIONS: dict[str, Callable[..., Term]] = {
    "ln": ln, "sqrt": sqrt, "gamma": gamma_fn, "abs": absolute,
    "min": lambda *parts: reduce(lambda a, b: If(a <= b, a, b), parts),
    "max": lambda *parts: reduce(lambda a, b: If(a <= b, b, a), parts),
    "npow": lambda base, n: power(base, _integer(n)),
    "factorial": lambda n: factorial(_integer(n)),
    "binomial": lambda n, i: to_real(binomial(_integer(n), _integer(i))),
    "integer": lambda _: k.TRUE, "infinity": lambda: calculus.at_infinity,
}  # fmt: skip
_OVER_RANGES: dict[str, Callable[..., Term]] = {
    "big_sum": range_sum, "big_prod": range_prod, "big_union": range_union, "big_disjoint": range_disjoint,
    "big_inter": lambda *parts: range_inter(*parts, p),
    "big_indep": lambda *parts: mutual_indep(p, members(*parts)),
}  # fmt: skip


def family(node: Node) -> Term:
    return Var(node.value, k.Fun(k.INT, k.REAL if node.op == "item" else EVENT))


class AnalyticTranslation(Translation):
    """An integer name is a variable of that sort, and a family is a function of its index.

    >>> from formal.tools.claims.language.reader import read_question
    >>> AnalyticTranslation()(read_question("sum(a[i], i, 1, n) <= x**n").claim)
    ∑_(i = 1)^n a(i) ≤ x^n
    """

    def _translate(self, node: Node, args: list[Term]) -> Term:
        if node.op in ("whole", "index", "bound"):
            return Var(node.value, k.REAL) if node.op == "bound" else to_real(Var(node.value, k.INT))
        if node.op in ("item", "event_item"):
            return family(node)(_integer(args[0]))
        if node.op in _FUNCTIONS:
            return _FUNCTIONS[node.op](*args)
        if (bound := variable_of(node)) is None:
            return super()._translate(node, args)
        variable = Var(node.value, k.INT if bound.op == "index" else k.REAL)
        function, places = Lambda(variable, args[0]), args[1:]
        if bound.op == "bound":
            return _of_calculus(node.op, function, places)
        ends = list(map(_integer, places))
        if node.op == "every":
            return ForAll(
                variable, Implies([ends[0] <= variable, variable <= ends[1]] if ends else [], args[0])
            )
        if node.op == "infinite_sum":
            last = Var("n′", k.INT)
            function = Lambda(last, range_sum(function, ends[0], last))
        return (
            calculus.sequence_limit(function)
            if node.op in OF_CALCULUS
            else _OVER_RANGES[node.op](function, *ends)
        )

    def existence(self, *nodes: Node) -> list[Term]:
        """That each outermost integral, derivative and limit exists."""
        values = [self(each) for each in walk(*nodes) if each.op in OF_CALCULUS and not loose(each)]
        return [EXISTENCE[each.head](*each.args, each) for each in values]

    def hypotheses(self, question: Question) -> list[Term]:
        """Those of any claim; that a family's members are events; and that the assumptions are defined."""
        given = [each for each in conjuncts(*question.assumptions) if each.op != "integer"]
        index = Var("i", k.INT)
        events = [ForAll(index, is_event(family(each)(index))) for each in question.having("event_item")]
        defined = [each for each in domain(*given) if not (each.op == "!=" and is_safe(each.args[0]))]
        kinds = super().hypotheses(Question(Node("and", (question.claim, *given))))
        return list(dict.fromkeys([*kinds, *events, *map(self, [*defined, *given]), *self.existence(*given)]))


def _of_calculus(op: str, function: Term, places: list[Term]) -> Term:
    endless = places[-1] is calculus.at_infinity
    if op == "limit":
        return calculus.limit(function, places[0] if endless else calculus.at_point(places[0]))
    if op == "derivative":
        return derivative(function, *places)
    return integral_to_infinity(function, places[0]) if endless else calculus.integral(function, *places)
