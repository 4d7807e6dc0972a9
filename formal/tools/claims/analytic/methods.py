"""The prover's methods in the order in which they are tried, and the context that carries them."""

from __future__ import annotations

from collections.abc import Iterable

from formal import kernel as k
from formal.tactics import Term, Theorem, derived
from formal.tools.claims.analytic import induction, inequalities
from formal.tools.claims.analytic.algebra import atoms_of, factors, having
from formal.tools.claims.analytic.context import Context, Methods, Stuck
from formal.tools.claims.analytic.normal_form import normalised
from formal.tools.claims.analytic.prover import Inapplicable, by_cases, show
from formal.tools.claims.analytic.signs import signs
from formal.tools.claims.deciding.bernstein import within_bounds
from formal.tools.claims.deciding.identities import Algebra, Substitution
from formal.tools.claims.deciding.solving import Budget, DeferredProofs
from theories.claims.ranges import range_sum
from theories.foundations.calculus.powers import rpow


def _by_bernstein(context: Context, goal: Term, depth: int) -> Theorem:
    if goal.head not in (k.LE, k.LT):
        raise Inapplicable
    known = [*context.facts.values(), *context.instances(goal)]
    for atom in atoms_of(*goal.args):
        known += filter(None, [context.holds(atom >= 0), context.holds(atom <= 1)])
    algebra = Algebra(DeferredProofs(), context.require)
    if found := within_bounds(goal, Substitution(), known, algebra):
        return found
    raise Stuck("Bernstein's form has a negative coefficient")


def _by_bases(context: Context, goal: Term, depth: int) -> Theorem:
    """A real power whose base may be 0 is an exponential otherwise."""
    for atom in having([goal, *context.facts], rpow):
        for factor, count in factors(atom.args[0])[1]:
            if count > 0 and not context.holds(factor != 0):
                return by_cases(context, [factor == 0, factor != 0], lambda case: show(case, goal, depth))
    raise Inapplicable


def _by_closed_sums(context: Context, goal: Term, depth: int) -> Theorem:
    if not having([goal], range_sum) or depth < 2:
        raise Inapplicable
    known, equation = normalised(context, goal, closing=True)
    if (closed := equation.conclusion.args[1]) is goal:
        raise Stuck("sympy proposes no closed form")
    return derived.transport(derived.symmetric(equation), show(context.restated(known), closed, 1))


_METHODS = Methods(
    signs,
    normalised,
    {
        "": _by_bases,
        "induction": induction.by_induction,
        "closed sums": _by_closed_sums,
        "Taylor bounds": inequalities.by_taylor,
        "monotonicity": inequalities.by_slope,
        "Bernstein's form": _by_bernstein,
        "bisection": inequalities.by_bisection,
    },
)


def context_of(known: Iterable[Theorem], budget: Budget) -> Context:
    """The outermost context of a proof from these facts.

    >>> a = k.Var("a", k.REAL)
    >>> context_of([k.assume(a > 1)], Budget(20)).require(a > 0)
    a > 1 ⊢ a > 0
    """
    return Context(known, budget, _METHODS)
