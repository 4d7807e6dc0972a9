"""The after operator and warm and cold spares, for any densities: the paper's theorems in full.

The integral is the gauge integral, so a density may jump or be undefined on a null set. For independent parts
the distribution function of one is a weight on the density of the other. For a joint density, the triangle in
which one part fails first is squeezed between rectangles.

Main results: `rel_after_of_pdf`, `rel_cold_spare_of_joint_pdf`, `rel_warm_spare_of_joint_pdf`, and for spares
that are built from independent lifetimes `rel_real_spare_of_pdf` and `rel_standby_of_pdf`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from theories.dynamic_diagrams import real_spares
from theories.dynamic_diagrams.convolution import slice_squeezed_of_indep, up_to
from theories.dynamic_diagrams.exponential_spares import IN_TURN, A
from theories.dynamic_diagrams.failure_times import E, earlier, earlier_lifetime_is_event, failed, lifetime
from theories.dynamic_diagrams.failure_times import random_variable_of_lifetime
from theories.dynamic_diagrams.general_spares import EXCLUSIVE_WAYS, X_IS_FIRST, cdf, has_density
from theories.dynamic_diagrams.general_spares import first_failure_between_rectangles, rel_cold_spare_eq
from theories.dynamic_diagrams.general_spares import rel_warm_spare_eq, reliability_by_order
from theories.dynamic_diagrams.operators import NEVER, R_AFTER, R_CSP, R_INCLUSIVE_AFTER, R_WSP, Xa, Xd, Y
from theories.dynamic_diagrams.real_spares import active_failure_squeezed, f_A, indep_var_of_indep_three
from theories.dynamic_diagrams.reliability import Rel, indep_fail_events_of_indep_var, indep_var
from theories.dynamic_diagrams.warm_spares import active_failure, indep_three, lifetime_active_failure
from theories.dynamic_diagrams.warm_spares import warm_pair
from theories.foundations import densities
from theories.foundations.calculus.continuity import continuous_at_of_continuous_on
from theories.foundations.calculus.controls import is_control, u, v
from theories.foundations.calculus.definitions import f
from theories.foundations.calculus.gauge import almost_everywhere_of_everywhere, by_congruence, by_indefinite
from theories.foundations.calculus.gauge import continuous_on_of_indefinite, evaluated, gauge_integrable
from theories.foundations.calculus.gauge import gauge_integral, gauge_integral_of_indefinite
from theories.foundations.calculus.gauge import has_gauge_integral, has_gauge_integral_congr
from theories.foundations.calculus.gauge import has_gauge_integral_congr_ae, has_gauge_integral_join
from theories.foundations.calculus.gauge import has_gauge_integral_linear, indefinite_gauge_integral
from theories.foundations.calculus.gauge import indefinite_integral, indefinite_linear
from theories.foundations.calculus.gauge import (
    has_gauge_integral_of_has_integral,
    indefinite_of_gauge_integrals,
)
from theories.foundations.calculus.gauge_limits import indefinite_of_brackets
from theories.foundations.calculus.gauge_limits import indefinite_of_weighted_increments
from theories.foundations.calculus.piecewise import gauge_integral_of_multiple, has_gauge_integral_scale
from theories.foundations.calculus.piecewise import has_gauge_integral_shift, has_gauge_integral_zero
from theories.foundations.calculus.steps import show_body
from theories.foundations.densities import cdf_eq_zero_of_pdf, f_XY, has_joint_pdf, has_pdf, indefinite_cdf
from theories.foundations.inequalities import products_ordered

theory = Theory("The spare theorems in full", uses=[real_spares.theory, densities.theory])

g = Var("g", f_XY.sort)  # g(x, y) is the density at x, given Y = y
space = theory.section(prob_space(p), variables=[A])
two_lifetimes = space.section(lifetime(p, X), lifetime(p, Y))
_first_by = Lambda(y, up_to(E, y))


def _one_minus(time: Term, *integrands: Term) -> Term:
    """The integrals up to t exist, and the reliability is 1 less them all."""
    value = real(1)
    for each in integrands:
        value = value - gauge_integral(each, 0, t)
    return And(*[gauge_integrable(each, 0, t) for each in integrands], Rel(p, time, t) == value)


@theory.theorem(given=[has_density(p, Y, f)], shows=has_pdf(p, Y, f))
def has_pdf_of_has_density(proof: Proof) -> None:
    """A density for Newton's integral is one for the gauge integral."""
    show_body(proof)
    proof.fix(t)
    proof.assume()
    proof.use(at(proof.unfolded(has_density(p, Y, f)), t))
    proof.use(has_gauge_integral_of_has_integral(a=0, b=t, l=CDF(p, Y, t)))


@space.theorem(given=[lifetime(p, Y), is_event(E), has_pdf(p, Y, f)], shows=up_to(E, 0) == 0)
def up_to_zero_of_pdf(proof: Proof) -> None:
    """If Y has a density, nothing happens with Y at time 0."""
    start = conjunct(proof.use(indefinite_cdf(X=Y, b=0)), 1)
    proof.by(start, prob_mono(A=failed(Y, 0) & E, B=failed(Y, 0)))


@two_lifetimes.theorem(
    given=[indep_var(p, Y, X), has_pdf(p, Y, f), *X_IS_FIRST, t >= 0],
    shows=has_gauge_integral(Lambda(y, f(y) * CDF(p, X, y)), 0, t, up_to(E, t)),
)
def prob_first_of_pdf(proof: Proof) -> None:
    """For independent parts, Y fails by t and X before it with probability ∫₀ᵗ f_Y·F_X."""
    rule = indefinite_of_weighted_increments(G=cdf(Y), w=cdf(X), H=_first_by, a=0, b=t)
    with proof.claim(rule.conclusion.args[0].args[2]) as block:
        block.fix(u, v)
        block.assume()
        block.use(slice_squeezed_of_indep(a=u, b=v, c=u, d=v), fail_event)
    [increments, _] = proof.forget(block.qed(), X_IS_FIRST[1])
    with proof.claim(is_control(cdf(X))) as block:
        show_body(block)
        block.fix(u, v)
        block.by(cdf_mono(s=u, t=v), random_variable_of_lifetime())
    proof.use(up_to_zero_of_pdf())
    proof.know(conjunct(proof.use(indefinite_cdf(X=Y, b=t)), 0))
    by_indefinite(proof, proof.use(rule, increments))


later = two_lifetimes.section(indep_var(p, X, Y), has_pdf(p, X, f), t >= 0)
_LATER_FAILS = Lambda(x, f(x) * CDF(p, Y, x))


def _by_order(proof: Proof, time: Term, order: Term) -> None:
    rule = prob_first_of_pdf(X=Y, Y=X, E=order)
    facts = reliability_by_order(proof, time, order, rule.conclusion.args[0].args[5:7])
    proof.by(evaluated(proof, proof.use(rule)), *facts, alone=True)


@later.theorem(shows=_one_minus(R_AFTER(X, Y), _LATER_FAILS))
def rel_after_of_pdf(proof: Proof) -> None:
    """X ▷ Y has failed if X failed at some x ≤ t, and Y before x."""
    _by_order(proof, R_AFTER(X, Y), earlier(Y, X))


@later.theorem(shows=_one_minus(R_INCLUSIVE_AFTER(X, Y), _LATER_FAILS))
def rel_inclusive_after_of_pdf(proof: Proof) -> None:
    """X ⊵ Y has the same reliability, since a tie has probability 0."""
    _by_order(proof, R_INCLUSIVE_AFTER(X, Y), compl(p, earlier(X, Y)))


def _section(density: Term, given: Term) -> Term:
    return Lambda(x, density(x, given))


_rectangle = Lambda([c, y], up_to(failed(X, c), y))
_strip = Lambda([c, y], gauge_integral(_section(f_XY, y), 0, c))
_HAS_STRIP = Lambda(y, gauge_integrable(_section(f_XY, y), 0, t))
joint = two_lifetimes.section(has_joint_pdf(p, X, Y, f_XY), t >= 0)


def _strip_at_z(proof: Proof) -> tuple[Term, ...]:
    """Know the indefinite integral of the section at y = z, which has one; return it, and the section."""
    return proof.use(indefinite_gauge_integral(f=_section(f_XY, z), a=0, b=t)).conclusion.args[:2]


@joint.theorem(given=X_IS_FIRST, shows=has_gauge_integral(Lambda(y, _strip(y, y)), 0, t, up_to(E, t)))
def prob_first_of_joint_pdf(proof: Proof) -> None:
    """Y fails by t, and X before it, with the probability that the density gives the triangle x ≤ y ≤ t."""
    law = proof.unfolded(has_joint_pdf(p, X, Y, f_XY))
    rule = indefinite_of_brackets(J=_rectangle, K=_strip, G=_first_by, P=_HAS_STRIP, a=0, b=t)
    _, each_integral, between, _, unbroken = rule.conclusion.args[0].args
    with proof.claim(between) as brackets:
        brackets.fix(c, u, v, d)
        brackets.assume()
        brackets.use(first_failure_between_rectangles())
    inside_first = proof.derive(failed(Y, 0) & E <= failed(Y, 0) & failed(X, 0), fail_event)
    proof.keep(*joint.given, is_event(E))
    starts = And(indefinite_integral(_rectangle(c), _strip(c), 0, t), _rectangle(c, 0) == 0)
    with proof.claim(starts, fixing=[c], given=[c >= 0]) as rows:
        running = has_gauge_integral(_strip(c), 0, r, _rectangle(c, r))
        with rows.claim(running, fixing=[r], given=[r >= 0]) as block:
            block.know(conjunct(block.use(at(law, c, r)), 1))
        rows.use(indefinite_of_gauge_integrals(G=_rectangle(c), f=_strip(c), a=0, b=t))
    proof.forget(rows.qed())
    corner = prob_mono(A=failed(Y, 0) & E, B=failed(Y, 0) & failed(X, 0))
    start = proof.derive(up_to(E, 0) == 0, inside_first, corner, conjunct(proof.use(at(rows.qed(), 0)), 1))
    with proof.claim(each_integral) as block:
        block.fix(c)
        block.assume()
        block.know(conjunct(block.use(at(rows.qed(), c)), 0))
    with proof.claim(unbroken) as block:
        block.fix(z)
        block.assume()
        block.assume()
        area, section = _strip_at_z(block)
        block.use(continuous_on_of_indefinite(G=area, f=section, a=0, b=t))
        block.use(continuous_at_of_continuous_on(f=area, a=0, b=t, x=z))
    found = proof.use(rule, brackets.qed(), conjunct(proof.use(at(law, t, t)), 0))
    proof.keep(t >= 0, start)
    by_indefinite(proof, found)


_CONDITIONAL = ForAll([x, y], Implies(y > 0, f_XY(x, y) == f(y) * g(x, y)))
IN_USE = Lambda(y, f(y) * gauge_integral(_section(g, y), y, t))


@joint.theorem(given=[_CONDITIONAL], shows=_one_minus(R_CSP(Y, X), IN_USE))
def rel_cold_spare_of_joint_pdf(proof: Proof) -> None:
    """A cold spare has failed if the main part failed at some y, and the spare between y and t."""
    [conditional] = proof.forget(_CONDITIONAL)
    square = proof.use(at(proof.unfolded(has_joint_pdf(p, X, Y, f_XY)), t, t))
    not_after = compl(p, earlier(Y, X))
    complement = proof.use(rel_cold_spare_eq())
    rule = prob_first_of_joint_pdf(E=not_after)
    proof.have(is_event(not_after), earlier_lifetime_is_event, only=two_lifetimes.given)
    triangle = proof.use(rule, proof.derive(rule.conclusion.args[0].args[-1], alone=True))
    proof.keep(*[conjunct(square, index) for index in (0, 1)], triangle)
    integrands = {"f": _strip(t), "g": triangle.conclusion.args[0], "l": _rectangle(t, t)}
    linear = has_gauge_integral_linear(**integrands, m=up_to(not_after, t), a=0, b=t, c=1, d=-1)
    difference, _, _, value = proof.use(linear).conclusion.args
    congruence = has_gauge_integral_congr_ae(f=difference, g=IN_USE, P=_HAS_STRIP, a=0, b=t, l=value)
    with proof.claim(congruence.conclusion.args[0].args[-1]) as block:
        block.keep()
        block.fix(z)
        block.assume()
        block.assume()
        area, section = _strip_at_z(block)
        beyond = block.use(gauge_integral_of_indefinite(G=area, f=section, a=0, b=t, c=z, d=t))
        multiple = gauge_integral_of_multiple(
            f=section, g=_section(g, z), c=f(z), a=z, b=t, l=gauge_integral(section, z, t)
        )
        with block.claim(multiple.conclusion.args[0].args[1]) as same:
            same.fix(x)
            same.by(at(conditional, x, z), only=[z > 0])
        block.by(beyond, block.use(multiple), alone=True)
    proof.by(evaluated(proof, proof.use(congruence)), complement, alone=True)


WHILE_DORMANT = Lambda(y, f(y) * CDF(p, Xd, y))


@space.theorem(
    given=[
        *(lifetime(p, each) for each in (Y, Xa, Xd)),
        EXCLUSIVE_WAYS,
        has_joint_pdf(p, Xa, Y, f_XY),
        has_pdf(p, Y, f),
        _CONDITIONAL,
        indep_var(p, Y, Xd),
        t >= 0,
    ],
    shows=_one_minus(R_WSP(Y, Xa, Xd), IN_USE, WHILE_DORMANT),
)
def rel_warm_spare_of_joint_pdf(proof: Proof) -> None:
    """A warm spare has failed in use after the main part, or had failed dormant when the main part failed."""
    ways = proof.use(rel_cold_spare_of_joint_pdf(X=Xa)), proof.use(rel_after_of_pdf(X=Y, Y=Xd))
    proof.by(proof.use(rel_warm_spare_eq()), *ways, alone=True)


# A real spare, from independent lives Y of the main part, Xd of the waiting spare and A of the spare in use.

_XA = active_failure(Y, Xd, A)
_lasts = 1 - CDF(p, Xd, y)
_SPARE_PDF = Lambda([x, y], If(x > y, _lasts * f_A(x - y), 0))
_SPARE_CDF = Lambda([c, y], _lasts * CDF(p, A, c - y))
_JOINT_PDF = Lambda([x, y], f(y) * _SPARE_PDF(x, y))


@theory.theorem(
    given=[has_pdf(p, A, f_A), y <= c],
    shows=has_gauge_integral(_section(_SPARE_PDF, y), y, c, _SPARE_CDF(c, y)),
)
def integral_spare_pdf(proof: Proof) -> None:
    """Given Y = y, the spare fails in use by c with probability (1 − F_Xd(y))·F_A(c − y)."""
    life = CDF(p, A, c - y)
    proof.use(at(proof.unfolded(has_pdf(p, A, f_A)), c - y))
    late = proof.use(has_gauge_integral_shift(f=f_A, a=0, b=c - y, l=life, c=y, q=y, r=c)).conclusion.args[0]
    proof.use(has_gauge_integral_scale(f=late, g=_section(_SPARE_PDF, y), a=y, b=c, l=life, c=_lasts))


@space.theorem(
    given=[lifetime(p, A), has_pdf(p, A, f_A), y >= 0, c >= 0],
    shows=has_gauge_integral(_section(_JOINT_PDF, y), 0, c, f(y) * _SPARE_CDF(c, y)),
)
def integral_spare_section(proof: Proof) -> None:
    """The density is 0 up to y, where it jumps, so its integral from time 0 is the same."""
    section, value = _section(_SPARE_PDF, y), _SPARE_CDF(c, y)
    with proof.claim(has_gauge_integral(section, 0, c, value)) as block:
        late, early = block.cases(y <= c)
        late.use(has_gauge_integral_zero(f=section, a=0, b=y))
        late.use(integral_spare_pdf())
        late.by(late.use(has_gauge_integral_join(f=section, a=0, c=y, b=c, l=0, m=value)), alone=True)
        none = early.use(cdf_eq_zero_of_pdf(X=A, f=f_A, t=c - y), random_variable_of_lifetime(X=A))
        vanishes = early.derive(value == 0, none, alone=True, depth=0)
        early.by(vanishes, early.use(has_gauge_integral_zero(f=section, a=0, b=c)), alone=True)
    proof.use(has_gauge_integral_scale(f=section, g=_section(_JOINT_PDF, y), a=0, b=c, l=value, c=f(y)))


@space.theorem(given=[lifetime(p, Xd), lifetime(p, A)], shows=is_control(Lambda(y, -_SPARE_CDF(c, y))))
def spare_cdf_falls(proof: Proof) -> None:
    """The later the main part fails, the less likely is the spare to serve and fail by c."""
    show_body(proof)
    proof.fix(u, v)
    proof.assume()
    for each in (Xd, A):
        proof.use(random_variable_of_lifetime(X=each))
    waits, serves = (CDF(p, Xd, u), CDF(p, Xd, v)), (CDF(p, A, c - u), CDF(p, A, c - v))
    rule = products_ordered(a=1 - waits[1], b=1 - waits[0], c=serves[1], d=serves[0])
    facts = cdf_mono(X=Xd, s=u, t=v), cdf_mono(X=A, s=c - v, t=c - u), prob_le_one(A=failed(Xd, v))
    proof.by(proof.use(rule, *facts), alone=True)


real_spare = space.section(
    *(lifetime(p, each) for each in (Y, Xd, A)),
    indep_three(p, Xd, A, Y),
    has_pdf(p, Y, f),
    has_pdf(p, A, f_A),
)


@real_spare.theorem(shows=has_joint_pdf(p, _XA, Y, _JOINT_PDF))
def has_joint_pdf_of_real_spare(proof: Proof) -> None:
    """The joint density is f(y)·(1 − F_Xd(y))·f_A(x − y) for x > y, and 0 otherwise."""
    show_body(proof)
    proof.fix(c, t)
    proof.assume()
    section, weighted = _section(_JOINT_PDF, z), Lambda(y, f(y) * _SPARE_CDF(c, y))
    value = And(gauge_integrable(section, 0, c), gauge_integral(section, 0, c) == weighted(z))
    with proof.claim(value, fixing=[z], given=[z >= 0]) as strips:
        evaluated(strips, strips.use(integral_spare_section(y=z)))
    proof.forget(strips.qed())
    exists, whole = proof.parts()
    exists.use(almost_everywhere_of_everywhere(P=exists.goal.args[0], a=0, b=t), strips.qed())
    rectangle = Lambda(y, up_to(failed(_XA, c), y))
    negated, weight = Lambda(y, -rectangle(y)), Lambda(y, -_SPARE_CDF(c, y))
    rule = indefinite_of_weighted_increments(G=cdf(Y), w=weight, H=negated, a=0, b=t)
    with whole.claim(rule.conclusion.args[0].args[2]) as block:
        block.fix(u, v)
        block.assume()
        apart, same = block.cases(u < v)
        apart.by(apart.use(active_failure_squeezed()), alone=True)
        same.rewrite(same.derive(u == v, only=[u <= v, ~(u < v)]))
        same.by(alone=True)
    whole.use(spare_cdf_falls())
    whole.use(lifetime_active_failure())
    start = whole.use(up_to_zero_of_pdf(E=failed(_XA, c)))
    slope = whole.use(rule, conjunct(whole.use(indefinite_cdf(X=Y, b=t)), 0)).conclusion.args[1]
    whole.keep(t >= 0, start, rule.conclusion.args[1])
    with whole.claim(indefinite_integral(rectangle, whole.goal.args[0], 0, t)) as block:
        restored = block.use(indefinite_linear(G=negated, f=slope, H=negated, g=slope, a=0, b=t, c=-1, d=0))
        by_congruence(block, restored, strips.qed())
    by_indefinite(whole, block.qed())


_SERVES_AND_FAILS = Lambda(y, f(y) * _SPARE_CDF(t, y))


@real_spare.theorem(given=[t >= 0], shows=_one_minus(R_CSP(Y, _XA), _SERVES_AND_FAILS))
def rel_spare_in_use_of_pdf(proof: Proof) -> None:
    """The theorem for a cold spare, with its inner integral worked out."""
    proof.use(lifetime_active_failure())
    proof.use(has_joint_pdf_of_real_spare())
    general = proof.use(rel_cold_spare_of_joint_pdf(X=_XA, f_XY=_JOINT_PDF, g=_SPARE_PDF))
    nested = substitute(IN_USE, {g: _SPARE_PDF})
    proof.keep(has_pdf(p, A, f_A), conjunct(general, 0))
    with proof.claim(nested(z) == _SERVES_AND_FAILS(z), fixing=[z], given=[z > 0, z < t]) as block:
        block.by_algebra(conjunct(evaluated(block, block.use(integral_spare_pdf(y=z, c=t))), 1))
    value = gauge_integral(nested, 0, t)
    found = proof.use(has_gauge_integral_congr(f=nested, g=_SERVES_AND_FAILS, a=0, b=t, l=value, m=value))
    proof.by(evaluated(proof, found), general, alone=True)


@real_spare.theorem(given=[t >= 0], shows=_one_minus(warm_pair(Y, Xd, A), _SERVES_AND_FAILS, WHILE_DORMANT))
def rel_real_spare_of_pdf(proof: Proof) -> None:
    """A real warm spare meets the hypotheses of the general theorem, whatever the law of its dormant life."""
    in_use = proof.use(rel_spare_in_use_of_pdf())
    for lemma in (lifetime_active_failure, indep_var_of_indep_three):
        proof.use(lemma())
    rule = rel_warm_spare_eq(Xa=_XA)
    total = proof.use(rule, proof.derive(rule.conclusion.args[0].args[-1], fail_event, alone=True))
    proof.by(total, in_use, proof.use(rel_after_of_pdf(X=Y, Y=Xd)), alone=True)


_CONVOLUTION = Lambda(y, f(y) * CDF(p, A, t - y))


@space.theorem(
    given=[lifetime(p, Y), lifetime(p, A), indep_var(p, A, Y), has_pdf(p, Y, f), has_pdf(p, A, f_A), t >= 0],
    shows=_one_minus(R_CSP(Y, IN_TURN), _CONVOLUTION),
)
def rel_standby_of_pdf(proof: Proof) -> None:
    """A spare that cannot fail while it waits gives the convolution of the two lives."""
    never = proof.derive(ForAll(r, failed(NEVER, r) == NOTHING), fail_event, alone=True)
    with proof.claim(lifetime(p, NEVER)) as block:
        show_body(block)
        measurable, _ = block.parts()
        show_body(measurable)
        measurable.fix(r)
        measurable.by(at(never, r))
    with proof.claim(indep_three(p, NEVER, A, Y)) as block:
        show_body(block)
        block.fix(r, u, v)
        block.rewrite(at(never, r))
        block.by(
            indep_fail_events_of_indep_var(X=A, s=u, t=v), mutual_indep_iff_indep_given, indep_given, depth=5
        )
    general = proof.use(rel_spare_in_use_of_pdf(Xd=NEVER))
    same = proof.derive(active_failure(Y, NEVER, A) == IN_TURN, alone=True)
    weighted = substitute(_SERVES_AND_FAILS, {Xd: NEVER})
    with proof.claim(weighted == _CONVOLUTION) as block:
        block.ext(y)
        block.by_algebra(block.derive(CDF(p, NEVER, y) == 0, at(never, y), only=[prob_space(p)]))
    proof.by(general, same, block.qed(), alone=True)
