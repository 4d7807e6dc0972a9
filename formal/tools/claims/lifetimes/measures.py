"""The closed form of a probability, a mean, a variance or a hazard rate, as a theorem."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from formal import kernel as k
from formal.tactics import Lambda, Term, Theorem, derived, real
from formal.tactics.arithmetic import conclude
from formal.tactics.resolution import forward
from formal.tactics.syntax import fresh
from formal.tools.analysis.expressions import written_size
from formal.tools.claims.analytic.algebra import canonical, having
from formal.tools.claims.analytic.calculus import slope_of
from formal.tools.claims.analytic.integrals import integral_of
from formal.tools.claims.analytic.normal_form import Normaliser
from formal.tools.claims.analytic.prover import DEAD_ENDS, show
from formal.tools.claims.deciding.pointwise import meanings
from formal.tools.claims.deciding.replacing import replaced
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.deciding.whole_powers import whole_powers
from formal.tools.claims.language.nodes import Node, joined, number
from formal.tools.claims.language.notation import typed
from formal.tools.claims.lifetimes.chances import SPACE, Chances, Unsafe
from formal.tools.claims.lifetimes.measurability import measurable
from formal.tools.claims.lifetimes.setting import in_order, names_in
from theories.claims import lifetime_measures as rules
from theories.dynamic_diagrams.failure_times import lifetime
from theories.foundations.calculus import closed_form
from theories.foundations.calculus.gamma import gamma_cdf
from theories.foundations.calculus.powers import rpow
from theories.foundations.extended_reals import ext_le
from theories.foundations.probability import omega, p
from theories.foundations.random_variables import random_variable


def _area(chances: Chances, time: Node, weight: int) -> Theorem:
    """⊢ the integral of the survival function, or of 2t times it, converges to a closed form."""
    x, context = fresh(k.REAL), chances.context
    survival = 1 - chances.cdf(time).conclusion.args[2](x)
    integrand = 2 * x * survival if weight else survival
    found = closed_form.mttf(integrand, x, list(context.facts))
    if found and found.term is None:
        raise Undecided(
            f"{typed(time)} may never fail, so its mean is infinite, and a claim is about real numbers"
        )
    return found.theorem if found else integral_of(context, Lambda(x, integrand), real(0))


def _from_library(chances: Chances, measure: Node, law: Node) -> Theorem:
    """The moments that take more than exponentials to integrate."""
    from theories.lifetimes import means, weibull_erlang

    time, stated = chances.translation(measure.args[0]), k.assume(chances.translation(law))
    first, second = stated.conclusion.args[2:]
    random, signs = measurable(random_variable(p, time)), [k.assume(first > 0), k.assume(second > 0)]
    if law.op == "erlang":
        found = forward(weibull_erlang.mttf_erlang, SPACE, random, signs[1], k.assume(first >= 1), stated)
    elif measure.op == "mean":
        found = forward(means.mttf_weibull, SPACE, random, *signs, stated)
    else:
        finite = SPACE, k.assume(lifetime(p, time)), chances.finite(measure.args[0])
        same = forward(rules.weibull_dist_finite_part, *finite, stated)
        found = forward(
            means.variance_weibull, SPACE, forward(rules.random_finite_part, *finite), *signs, same
        )
    term = chances.translation(measure)
    return forward(rules.real_part_of_normal, found, meanings(term)[0])


def _moment(chances: Chances, measure: Node) -> Theorem:
    time = measure.args[0]
    law = chances.setting.law_of(time)
    if law and (law.op == "weibull" or (law.op, measure.op) == ("erlang", "mean")):
        return _from_library(chances, measure, law)
    cdf, first = chances.cdf(time), _area(chances, time, 0)
    values = {"X": cdf.conclusion.args[1], "F": cdf.conclusion.args[2], "l": first.conclusion.args[2]}
    if measure.op == "mean":
        return derived.apply(rules.mean_life_of_cdf(**values), SPACE, cdf, first)
    second = _area(chances, time, 1)
    rule = rules.life_variance_of_cdf(**values, m=second.conclusion.args[2])
    return derived.apply(rule, SPACE, cdf, chances.finite(time), first, second)


def _may_survive(chances: Chances, time: Node, at: Term) -> Theorem:
    """⊢ the survival function is not 0: no gate fails before the first of its parts."""
    first = chances.cdf(joined("series", in_order(names_in(time))))
    laws = first, chances.cdf(time)
    order = ext_le(*[each.conclusion.args[1](omega) for each in laws])
    try:
        earlier = k.generalise(omega, conclude(order, meanings(order)))
    except k.Unproved:
        raise Undecided(f"{typed(time)} may have failed for certain, and then has no hazard rate") from None
    alive = show(chances.context, 1 - first.conclusion.args[2](at) > 0, 1)
    values = dict(zip("XFYG", (each for law in laws for each in law.conclusion.args[1:]), strict=True))
    rule = rules.may_survive_of_earlier(**values, t=at)
    return derived.apply(rule, SPACE, *laws, earlier, k.assume(at >= 0), alive)


def _hazard(chances: Chances, time: Node, moment: Node) -> Theorem:
    context, x, at = chances.context, fresh(k.REAL), chances.translation(moment)
    # A Weibull hazard rate may be unbounded near time 0.
    laws = filter(None, map(chances.law, names_in(time)))
    is_worn = any(str(each.conclusion.head) == "weibull_dist" for each in laws)
    begun = Node(">" if is_worn else ">=", (moment, number(0)))
    if not context.holds(chances.translation(begun)):
        raise Unsafe(begun)
    cdf = chances.cdf(time)
    survival = Lambda(x, 1 - cdf.conclusion.args[2](x))
    slope = slope_of(context, survival, at)
    rule = rules.life_hazard_of_cdf(
        X=cdf.conclusion.args[1], F=cdf.conclusion.args[2], t=at, d=slope.conclusion.args[2]
    )
    return derived.apply(
        rule, cdf, k.assume(at >= 0), slope, context.remember(_may_survive(chances, time, at))
    )


def _plainer(chances: Chances, equation: Theorem) -> Theorem:
    def changed(rules: Iterable[Theorem]) -> Theorem:
        form = equation.conclusion.args[1]
        return derived.transitive(equation, replaced(form, {each.conclusion.args[0]: each for each in rules}))

    context = chances.context
    if having([equation.conclusion.args[1]], gamma_cdf):  # the ends of an integral
        equation = derived.transitive(equation, Normaliser(context).run(equation.conclusion.args[1])[1])
    exponents = [each.args[1] for each in having([equation.conclusion.args[1]], rpow)]
    equation = changed(context.ring(e, canonical(e)) for e in exponents if not k.free_variables(e))
    equation = changed(whole_powers([equation], list(context.facts)))
    form = equation.conclusion.args[1]
    with suppress(*DEAD_ENDS):
        if written_size(plain := canonical(form)) < written_size(form):
            return derived.transitive(equation, context.ring(form, plain))
    return equation


def closed_form_of(chances: Chances, measure: Node) -> Theorem:
    """⊢ measure = a closed form. It may have hypotheses about numbers, which follow in the context."""
    if measure.op == "chance":
        return _plainer(chances, chances.of(measure.args[0]))
    if measure.op == "hazard":
        return _plainer(chances, _hazard(chances, *measure.args))
    return _plainer(chances, _moment(chances, measure))
