"""A warm spare built from independent lifetimes meets the hypotheses of the general theorem.

Take independent lifetimes: Y for the main part, Xd for the spare while dormant, and A for its active
life from the switch-over. Given Y = y, the spare fails in use at x > y only if it lasted until y, so the
conditional density is (1 − F_Xd(y))·f_A(x − y). It jumps at x = y, and its mass is less than 1.

Main results: `conditional_cdf_of_real_spare`, `rel_real_spare_of_density`, `naive_spare_density_is_wrong`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from formal.tactics.derived import apply
from theories.dynamic_diagrams import general_spares, warm_spares
from theories.dynamic_diagrams.convolution import slice_squeezed, up_to
from theories.dynamic_diagrams.exponential_spares import A
from theories.dynamic_diagrams.failure_times import failed, lifetime, lifetime_nonneg, standby
from theories.dynamic_diagrams.general_spares import cdf, conditional_cdf, conditional_density
from theories.dynamic_diagrams.general_spares import continuous_after_zero, f, has_density
from theories.dynamic_diagrams.general_spares import prob_up_to_of_derivative
from theories.dynamic_diagrams.general_spares import rel_warm_spare_of_density, value_of
from theories.dynamic_diagrams.increments import antiderivative_of_integrals
from theories.dynamic_diagrams.operators import Xd, Y
from theories.dynamic_diagrams.reliability import Rel, indep_var
from theories.dynamic_diagrams.warm_spares import active_failure, indep_three, lifetime_active_failure
from theories.dynamic_diagrams.warm_spares import rel_warm_spare_of_exp_dist, warm_hypotheses, warm_pair
from theories.foundations.calculus.continuity import continuous_on_of_continuous_at
from theories.foundations.calculus.definitions import FUNCTION, antiderivative, continuous_at, has_derivative
from theories.foundations.calculus.definitions import integral
from theories.foundations.calculus.derivatives import derivative_congr_on, derivative_neg
from theories.foundations.calculus.derivatives import derivative_of_increments
from theories.foundations.calculus.integrals import derivative_of_antiderivative, has_integral_congr
from theories.foundations.calculus.integrals import has_integral_of_antiderivative
from theories.foundations.calculus.steps import restate, show_body
from theories.foundations.calculus.tactics import continuity, differentiate, integrate

theory = Theory("A spare built from three lifetimes", uses=[general_spares.theory, warm_spares.theory])

s, u, v = Vars("s u v", REAL)
f_A = Var("f_A", FUNCTION)
_XA = active_failure(Y, Xd, A)
independent_lives = theory.section(
    prob_space(p), *(lifetime(p, each) for each in (Y, Xd, A)), indep_three(p, Xd, A, Y), variables=[A]
)
_CONDITIONAL = Lambda([c, y], (1 - CDF(p, Xd, y)) * CDF(p, A, c - y))
_DENSITY = Lambda([x, y], (1 - CDF(p, Xd, y)) * f_A(x - y))
_CONTINUOUS = [continuous_after_zero(Xd), ForAll(x, continuous_at(cdf(A), x))]


def _serves_and_fails(dormant: Term, active: Term) -> Term:
    return compl(p, failed(Xd, dormant)) & failed(A, active)


@independent_lives.theorem(shows=indep_var(p, Y, Xd))
def indep_var_of_indep_three(proof: Proof) -> None:
    """Of three independent lifetimes, two are independent."""
    three = proof.unfolded(indep_three(p, Xd, A, Y))
    show_body(proof)
    proof.fix(s, t)
    proof.by(at(three, t, 0, s), mutual_indep_iff_indep_given, indep_given)


@independent_lives.theorem(
    shows=up_to(_serves_and_fails(r, s), b) == CDF(p, Y, b) * (1 - CDF(p, Xd, r)) * CDF(p, A, s)
)
def prob_spare_serves_and_fails(proof: Proof) -> None:
    """Independence, for the event that the spare lasts while dormant and then fails in use."""
    dormant, rest = failed(Xd, r), [failed(A, s), failed(Y, b)]
    proof.know(at(proof.unfolded(indep_three(p, Xd, A, Y)), r, s, b))
    proof.use(mutual_indep_compl_append(L=[dormant], M=rest))
    proof.use(prob_inter_list_of_indep(L=[compl(p, dormant), *rest]))
    proof.by(prob_compl)


_rectangle = Lambda(y, up_to(failed(_XA, c), y))
_RISE, _MASS = _rectangle(v) - _rectangle(u), CDF(p, Y, v) - CDF(p, Y, u)


@independent_lives.theorem(
    given=[u < v], shows=And(_MASS * _CONDITIONAL(c, v) <= _RISE, _RISE <= _MASS * _CONDITIONAL(c, u))
)
def active_failure_squeezed(proof: Proof) -> None:
    """If the main part fails in (u, v], the spare must last until then, and fail within what is left to c."""
    limits = (v, c - v), (u, c - u)
    low, high = (_serves_and_fails(*each) for each in limits)
    proof.use(lifetime_active_failure())
    rule = slice_squeezed(E=failed(_XA, c), Low=low, High=high, a=u, b=v)
    bounds = proof.use(rule, fail_event, standby, lifetime_nonneg(X=A), lifetime_nonneg)
    products = [proof.use(prob_spare_serves_and_fails(r=r, s=s, b=end)) for r, s in limits for end in (u, v)]
    proof.by(bounds, *products, alone=True)


@independent_lives.theorem(
    given=[has_density(p, Y, f), *_CONTINUOUS], shows=conditional_cdf(p, _XA, Y, f, _CONDITIONAL)
)
def conditional_cdf_of_real_spare(proof: Proof) -> None:
    """Given Y = y, the spare has failed in use by c with probability (1 − F_Xd(y))·F_A(c − y)."""
    density = proof.unfolded(has_density(p, Y, f))
    show_body(proof)
    proof.fix(c, t)
    proof.assume()
    # The weight falls as y grows, and the lemma on increments is for one that rises.
    falling, weight = Lambda(y, -_rectangle(y)), Lambda(y, -_CONDITIONAL(c, y))
    with proof.claim(
        has_derivative(_rectangle, y, f(y) * _CONDITIONAL(c, y)), fixing=[y], given=[y > 0]
    ) as at_y:
        rule = derivative_of_increments(f=cdf(Y), g=weight, G=falling, a=y, l=f(y), b=0, c=y + 1)
        whole = apply(antiderivative_of_integrals(G=cdf(Y), b=y + 1), density, at_y.derive(y + 1 >= 0))
        at_y.know(conjunct(whole, 0))
        at_y.use(derivative_of_antiderivative)
        continuity(at_y, weight, y)
        with at_y.claim(rule.conclusion.args[0].args[-1]) as increments:
            increments.fix(u, v)
            increments.assume()
            increments.by(increments.use(active_failure_squeezed()), alone=True)
        slope = at_y.use(rule).conclusion.args[2]
        negated = at_y.use(derivative_neg, f=falling).conclusion.args[0]
        same = derivative_congr_on(f=negated, g=_rectangle, a=y, l=-slope, b=0, c=y + 1)
        at_y.have(same.conclusion.args[0].args[-1], alone=True)
        at_y.know(restate(at_y.use(same), 2, at_y.derive(-slope == at_y.goal.args[2], alone=True)))
    proof.use(lifetime_active_failure())
    proof.use(prob_up_to_of_derivative)


@theory.theorem(
    given=[has_density(p, A, f_A), _CONTINUOUS[1]], shows=conditional_density(_CONDITIONAL, _DENSITY)
)
def conditional_density_of_real_spare(proof: Proof) -> None:
    """Beyond y, that distribution has the density (1 − F_Xd(y))·f_A(x − y)."""
    density, given_y = proof.unfolded(has_density(p, A, f_A)), Lambda(x, _CONDITIONAL(x, y))
    show_body(proof)
    proof.fix(y)
    proof.assume()
    with proof.claim(continuous_at(given_y, a), fixing=[a]) as everywhere:
        continuity(everywhere, given_y, a)
    no_jump, beyond = proof.parts()
    no_jump.know(at(everywhere.qed(), y))
    beyond.fix(c)
    beyond.assume()
    integrand = Lambda(x, _DENSITY(x, y))
    with beyond.claim(antiderivative(given_y, integrand, y, c)) as block:
        show_body(block)
        continuous, slope = block.parts()
        continuous.use(continuous_on_of_continuous_at)
        slope.fix(a)
        slope.assume()
        whole = apply(
            antiderivative_of_integrals(f=f_A, G=cdf(A), b=c - y), density, slope.derive(c - y >= 0)
        )
        slope.know(conjunct(whole, 0))
        slope.use(derivative_of_antiderivative, x=a - y)
        differentiate(slope, given_y, a, equals=integrand(a))
    beyond.use(has_integral_of_antiderivative)


def _warm_formula(density: Term, conditional: Term, dormant: Term, time: Term) -> Term:
    in_use = Lambda(y, density(y) * integral(Lambda(x, conditional(x, y)), y, time))
    return 1 - integral(in_use, 0, time) - integral(Lambda(y, density(y) * dormant(y)), 0, time)


@independent_lives.theorem(
    given=[has_density(p, Y, f), has_density(p, A, f_A), *_CONTINUOUS, t >= 0],
    shows=Rel(p, warm_pair(Y, Xd, A), t) == _warm_formula(f, _DENSITY, cdf(Xd), t),
)
def rel_real_spare_of_density(proof: Proof) -> None:
    """The general theorem, applied to three independent lifetimes."""
    rule = rel_warm_spare_of_density(Xa=_XA, C=_CONDITIONAL, g=_DENSITY)
    proof.know(proof.derive(rule.conclusion.args[0].args[4], fail_event, alone=True))
    for lemma in (
        lifetime_active_failure,
        indep_var_of_indep_three,
        conditional_cdf_of_real_spare,
        conditional_density_of_real_spare,
    ):
        proof.use(lemma())
    proof.know(conjunct(proof.use(rule), 2))


_ONE, _DECAY = real(1), Lambda(y, exp(-y))
_NAIVE = _warm_formula(_DECAY, Lambda([x, y], _DECAY(x - y)), Lambda(y, 1 - _DECAY(y)), ln(2))


@theory.theorem(
    given=[prob_space(p), *warm_hypotheses((Y, Xd, A), (_ONE, _ONE, _ONE))],
    shows=And(
        approximately(Rel(p, warm_pair(Y, Xd, A), ln(2)), "0.750000000000000"),
        approximately(_NAIVE, "0.721573590279973"),
    ),
)
def naive_spare_density_is_wrong(proof: Proof) -> None:
    """With all rates 1 and t = ln 2, the reliability is 3/4; the density f_A(x − y) gives 3/8 + (ln 2)/2."""
    end, (in_use, dormant) = ln(2), (_NAIVE.args[0].args[1].args[0], _NAIVE.args[1].args[0])
    with proof.claim(end >= 0) as positive:
        positive.by_numerics()
    true = proof.use(rel_warm_spare_of_exp_dist)
    proof.keep(positive.qed())
    closed = Lambda(y, _DECAY(y) * (1 - _DECAY(end - y)))
    with proof.claim(closed(y) == in_use(y), fixing=[y], given=[y > 0, y < end]) as inner:
        found = integrate(inner, Lambda(x, _DECAY(x - y)), y, end, equals=1 - _DECAY(end - y))
        inner.by_algebra(conjunct(value_of(found), 1))
    value = integrate(proof, closed, 0, end).conclusion.args[3]
    first = proof.use(has_integral_congr, g=in_use, l=value)
    second = integrate(proof, dormant, 0, end)
    proof.by_numerics(true, *[conjunct(value_of(each), 1) for each in (first, second)])
