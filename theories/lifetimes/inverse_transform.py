"""A random variable with any given distribution, made from a standard uniform one.

The quantile of a distribution function f at q is the least time by which f reaches q. Applied to a
uniform variable, it gives a variable whose distribution function is f. The paper asks for a continuous f;
continuity from the right, which every distribution function has, is enough. `exp_rv` is the exponential case.

Main definitions: `std_uniform`, `is_cdf`, `quantile`, `inverse_transform`, `exp_rv`.
Main results: `cdf_inverse_transform`, `cdf_inverse_transform_of_continuous`, `exp_dist_exp_rv`.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010; P. Billingsley, "Probability and Measure", third edition, 1995, section 14.
"""

from theories.prelude import *
from theories.foundations import quantities
from theories.foundations.axioms import exp_ln
from theories.foundations.calculus.completeness import le_supremum, supremum, supremum_le, upper_bound
from theories.foundations.calculus.definitions import at_infinity, continuous_at, f, from_right, g, tends_to
from theories.foundations.calculus.gamma import continuous_gamma_cdf, gamma_cdf, gamma_cdf_mono
from theories.foundations.calculus.gamma import gamma_cdf_tends_to_one
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_and, eventually_gt, eventually_gt_of_tends_to
from theories.foundations.calculus.limits import eventually_lt_of_tends_to, eventually_near
from theories.foundations.calculus.limits import exists_of_eventually, tends_to_sides
from theories.foundations.calculus.steps import obtain_from
from theories.foundations.countable import fail_before, fail_before_is_event
from theories.foundations.densities import uniform_dist
from theories.foundations.integrands import QUANTITY, extended
from theories.foundations.quantities import at_most, is_random, pointwise

theory = Theory("The inverse transform", uses=[quantities.theory])

U, m = Var("U", QUANTITY), Var("m", REAL)

std_uniform = theory.definition(
    "std_uniform",
    [p, U],
    And(is_random(U), ForAll(t, CDF(p, extended(U), t) == If(t < 0, 0, If(t < 1, t, 1)))),
    "U is a random variable that is uniform between 0 and 1.",
)
_rises = ForAll([x, y], Implies(x <= y, And(f(x) >= 0, f(x) <= f(y), f(y) <= 1)))
_FROM_0_TO_1 = [_rises, tends_to(Lambda(x, f(-x)), at_infinity, 0), tends_to(f, at_infinity, 1)]
is_cdf = theory.definition(
    "is_cdf",
    [f],
    And(*_FROM_0_TO_1, ForAll(x, tends_to(f, from_right(x), f(x)))),
    "f is a distribution function: it rises from 0 to 1, and is continuous from the right.",
)
_short = Lambda(x, f(x) < q)
quantile = theory.definition(
    "quantile", [f, q], supremum(_short), "The least time by which f reaches q, for 0 < q < 1.", opaque=True
)


def _transformed(inverse: Term) -> Term:
    """A function of U. Where U is not strictly between 0 and 1, which has no probability, it is 0."""
    return pointwise(If(And(U(omega) > 0, U(omega) < 1), inverse(U(omega)), 0))


_exp_inverse, _exp_cdf = Lambda(q, -ln(1 - q) / m), Lambda(t, If(t >= 0, 1 - exp(-(m * t)), 0))
inverse_transform = theory.definition(
    "inverse_transform",
    [f, U],
    _transformed(Lambda(q, quantile(f, q))),
    "The quantile of f at U.",
    opaque=True,
)
exp_rv = theory.definition(
    "exp_rv",
    [m, U],
    _transformed(_exp_inverse),
    "The exponential variable of rate m that is made from the uniform variable U.",
    opaque=True,
)


def _somewhere(proof: Proof, point: Term, eventual: Theorem) -> None:
    """Name a point at which an eventual fact holds."""
    approach, holds = eventual.conclusion.args
    obtain_from(proof, point, proof.use(exists_of_eventually(F=approach, P=holds)))


@theory.theorem(given=[r > 0], shows=is_cdf(Lambda(t, gamma_cdf(r, t))))
def is_cdf_gamma_cdf(proof: Proof) -> None:
    """The gamma distribution function is one, so the transform makes gamma variables."""
    share = proof.goal.args[0]
    proof.rewrite(is_cdf)
    rises, starts, ends, right = proof.parts()
    rises.by(gamma_cdf_mono)
    by_limit_algebra(starts, Lambda(x, real(0)), gamma_cdf, eventually_gt(a=0))
    ends.use(gamma_cdf_tends_to_one())
    right.fix(x)
    right.use(tends_to_sides(f=share, a=x, l=share(x)), continuous_gamma_cdf(t=x))


@theory.theorem(given=[is_cdf(f), q > 0, q < 1], shows=(quantile(f, q) <= t) == (q <= f(t)))
def quantile_le_iff(proof: Proof) -> None:
    """The quantile inverts the distribution function, even where that is level or jumps."""
    rises, starts, ends, right = (conjunct(proof.unfolded(is_cdf(f)), part) for part in range(4))
    _somewhere(
        proof, a, proof.use(eventually_lt_of_tends_to(f=Lambda(x, f(-x)), F=at_infinity, l=0, m=q), starts)
    )
    _somewhere(proof, c, proof.use(eventually_gt_of_tends_to(F=at_infinity, l=1, m=q), ends))
    with proof.claim(upper_bound(_short, b), fixing=[b], given=[q <= f(b)]) as bounds:
        bounds.rewrite(upper_bound)
        bounds.fix(x)
        bounds.by(at(rises, b, x), only=[q <= f(b)])
    proof.rewrite(quantile)
    forward, backward = proof.parts()
    backward.assume()
    backward.use(supremum_le(S=_short, x=-a, b=t), at(bounds.qed(), t))
    forward.assume()
    forward.contradiction()
    short = forward.use(eventually_lt_of_tends_to(F=from_right(t), l=f(t), m=q), at(right, t))
    later = forward.use(eventually_near(F=from_right(t), delta=1))
    both = eventually_and(F=from_right(t), P=short.conclusion.args[1], Q=later.conclusion.args[1])
    _somewhere(forward, y, forward.use(both))
    forward.use(le_supremum(S=_short, x=y, b=c), at(bounds.qed(), c))


@theory.theorem(given=[ForAll(t, (y <= t) == (q <= f(t)))], shows=quantile(f, q) == y)
def quantile_unique(proof: Proof) -> None:
    """Whatever inverts f in that way is its quantile."""
    inverts, top = proof.fact(ForAll(t, (y <= t) == (q <= f(t)))), supremum(_short)
    with proof.claim(upper_bound(_short, y)) as bound:
        bound.rewrite(upper_bound)
    proof.use(supremum_le(S=_short, x=y - 1, b=y), at(inverts, y - 1))
    proof.rewrite(quantile)
    proof.contradiction()
    proof.use(le_supremum(S=_short, x=(top + y) / 2, b=y), at(inverts, (top + y) / 2))


@theory.theorem(shows=std_uniform(p, U) == And(is_random(U), uniform_dist(p, extended(U), 0, 1)))
def std_uniform_iff_uniform_dist(proof: Proof) -> None:
    """The standard uniform distribution is the one between 0 and 1."""
    same = If(t <= 0, 0, If(t <= 1, (t - 0) / (real(1) - 0), 1)) == If(t < 0, 0, If(t < 1, t, 1))
    proof.rewrite(std_uniform, uniform_dist, proof.derive(ForAll(t, same)))


uniform = theory.section(prob_space(p), std_uniform(p, U))
_inside = fail_before(p, extended(U), 1) - at_most(U, real(0))


def _uniform_law(proof: Proof) -> Theorem:
    """Know that U is a random variable, and return its law."""
    proof.know(conjunct(proof.unfolded(std_uniform(p, U)), 0))
    return conjunct(proof.unfolded(std_uniform(p, U)), 1)


@uniform.theorem(shows=And(is_event(_inside), prob(p, p_space(p) - _inside) == 0))
def std_uniform_inside(proof: Proof) -> None:
    """A uniform variable almost surely lies strictly between 0 and 1."""
    law, below = _uniform_law(proof), fail_before(p, extended(U), 1)
    proof.use(fail_before_is_event(X=extended(U), t=1))
    with proof.claim(prob(p, below) >= 1) as sure:
        sure.contradiction()
        sure.let(x, (1 + prob(p, below)) / 2)
        sure.use(prob_mono(A=at_most(U, x), B=below), fail_before)
        sure.by(at(law, x))
    proof.have(below & at_most(U, real(0)) == at_most(U, real(0)), fail_before)
    proof.use(prob_split(A=below, B=at_most(U, real(0))))
    proof.use(prob_compl(A=_inside))
    proof.by(at(law, 0), prob_le_one(A=below))


def _has_law(quantity: Term, cdf: Term) -> Term:
    return And(is_random(quantity), ForAll(t, CDF(p, extended(quantity), t) == cdf(t)))


_inverts = ForAll([q, t], Implies([q > 0, q < 1], (g(q) <= t) == (q <= f(t))))


@uniform.theorem(given=[ForAll(t, And(f(t) >= 0, f(t) <= 1)), _inverts], shows=_has_law(_transformed(g), f))
def cdf_of_inverse(proof: Proof) -> None:
    """If g inverts f, then g(U) is at most t just when U is at most f(t), which has the probability f(t)."""
    law, rest = _uniform_law(proof), p_space(p) - _inside
    inverts, ranges = proof.forget(_inverts, ForAll(t, And(f(t) >= 0, f(t) <= 1)))
    proof.use(std_uniform_inside())
    level, alike = at_most(_transformed(g), t), at_most(U, f(t))
    same = And(level & _inside == alike & _inside, level - _inside == If(t >= 0, rest, NOTHING))
    with proof.claim(And(is_event(level), prob(p, level) == f(t)), fixing=[t]) as each:
        with each.claim(same) as block:
            for part in block.parts():
                part.ext(omega)
                part.by(fail_before, at(inverts, U(omega), t), member(omega, rest), alone=True)
        each.have(
            is_event((level & _inside) | (level - _inside)),
            is_event(alike & _inside),
            is_event(rest),
            is_event(NOTHING),
        )
        each.have(is_event(level))
        for event in (level, alike):
            each.use(prob_split(A=event, B=_inside))
            each.use(prob_mono(A=event - _inside, B=rest))
        each.by(at(law, f(t)), at(ranges, t))
    random, cdf = proof.parts()
    random.rewrite(random_variable)
    for part in (random, cdf):
        part.fix(t)
        part.by(at(each.qed(), t), alone=True)


@uniform.theorem(given=[is_cdf(f)], shows=_has_law(inverse_transform(f, U), f))
def cdf_inverse_transform(proof: Proof) -> None:
    """The inverse transform has the distribution that it was made for."""
    rises = conjunct(proof.unfolded(is_cdf(f)), 0)
    with proof.claim(And(f(t) >= 0, f(t) <= 1), fixing=[t]) as block:
        block.by(at(rises, t, t), alone=True)
    proof.rewrite(inverse_transform)
    proof.use(cdf_of_inverse(g=Lambda(q, quantile(f, q))), quantile_le_iff)


@uniform.theorem(
    given=[*_FROM_0_TO_1, ForAll(x, continuous_at(f, x))], shows=_has_law(inverse_transform(f, U), f)
)
def cdf_inverse_transform_of_continuous(proof: Proof) -> None:
    """The paper's case: any continuous distribution function."""
    with proof.claim(tends_to(f, from_right(x), f(x)), fixing=[x]) as block:
        block.use(tends_to_sides(a=x, l=f(x)), at(block.fact(ForAll(x, continuous_at(f, x))), x))
    with proof.claim(is_cdf(f)) as block:
        block.rewrite(is_cdf)
    proof.use(cdf_inverse_transform())


@theory.theorem(given=[m > 0, q > 0, q < 1], shows=(_exp_inverse(q) <= t) == (q <= _exp_cdf(t)))
def exp_inverse_le_iff(proof: Proof) -> None:
    """−ln(1 − q)/m inverts the exponential distribution function."""
    logarithm = ln(1 - q)
    proof.use(exp_ln(x=1 - q))
    proof.have(logarithm < 0, ln_lt_of_lt(x=1 - q, y=1), ln_one)
    proof.have((_exp_inverse(q) <= t) == (-(m * t) <= logarithm), only=[m > 0])
    proof.have(Implies(t < 0, m * t < 0), only=[m > 0])
    proof.by(exp_le_of_le(x=-(m * t), y=logarithm), exp_lt_of_lt(x=logarithm, y=-(m * t)))


@theory.theorem(given=[m > 0], shows=exp_rv(m, U) == inverse_transform(_exp_cdf, U))
def exp_rv_eq_inverse_transform(proof: Proof) -> None:
    """`exp_rv` is the inverse transform of the exponential distribution function."""
    with proof.claim(quantile(_exp_cdf, q) == _exp_inverse(q), fixing=[q], given=[q > 0, q < 1]) as same:
        with same.claim(exp_inverse_le_iff.shows, fixing=[t]) as block:
            block.use(exp_inverse_le_iff())
        same.use(quantile_unique(f=_exp_cdf, y=_exp_inverse(q)))
    proof.rewrite(exp_rv, inverse_transform)
    proof.ext(omega)
    proof.by(at(same.qed(), U(omega)), alone=True)


@uniform.theorem(given=[m > 0], shows=And(is_random(exp_rv(m, U)), exp_dist(p, extended(exp_rv(m, U)), m)))
def exp_dist_exp_rv(proof: Proof) -> None:
    """`exp_rv` is a random variable, and is exponential."""
    with proof.claim(And(_exp_cdf(t) >= 0, _exp_cdf(t) <= 1), fixing=[t]) as block:
        block.by(exp_pos(x=-(m * t)), exp_le_of_le(x=-(m * t), y=0), exp_zero, only=[m > 0])
    with proof.claim(exp_inverse_le_iff.shows, fixing=[q, t], given=[q > 0, q < 1]) as block:
        block.use(exp_inverse_le_iff())
    proof.rewrite(exp_dist, exp_rv)
    proof.use(cdf_of_inverse(f=_exp_cdf, g=_exp_inverse))


def for_exp_rv(home: Theory, general: Lemma, name: str, *signs: Fact) -> Lemma:
    """State, of `exp_rv`, a theorem that assumes an exponential variable; only U's law is then assumed.

    `signs` show that the rate is positive, where the theorem does not assume that.

    >>> for_exp_rv(Theory("An example"), reliability_of_exp_dist, "reliability_exp_rv").shows
    Reliability(extended(exp_rv(c, U)), t) = e^(−c·t)
    """
    law = next(each for each in general.given if each.head is exp_dist)
    _, lifetime, rate = law.args
    variable = lifetime.args[0] if lifetime.head is extended else lifetime
    made = exp_rv(rate, U) if variable is not lifetime else extended(exp_rv(rate, U))
    derived = {law, prob_space(p), random_variable(p, lifetime)}
    given = [prob_space(p), std_uniform(p, U), *(each for each in general.given if each not in derived)]

    def script(proof: Proof) -> None:
        proof.use(exp_dist_exp_rv(m=rate), *signs)
        proof.use(general(**{variable.data: made}))

    script.__doc__ = f"`{general.name}`, for the variable that is made from a uniform one."
    return home.theorem(given=given, shows=substitute(general.shows, {variable: made}), name=name)(script)
