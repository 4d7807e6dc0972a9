"""The expected value of a random variable, from the axioms of the Lebesgue integral.

As in HOL4, it is the integral of the positive part less that of the negative part, an extended real.
It is a real number exactly if both are finite, that is, if the variable is integrable.

Main definitions: `expec`, `has_expec`.
Main results: `expec_of_integrand`, `expec_of_almost_nonneg`, `has_expec_iff_parts`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 16 and 21.
"""

from theories.prelude import *
from formal.render.layout import RELATION, set_notation
from theories.foundations import quantities
from theories.foundations.axioms import lebesgue_indicator, lebesgue_monotone
from theories.foundations.countable import fail_before, fail_before_is_event
from theories.foundations.early_definitions import above_zero as above_zero, below_zero as below_zero
from theories.foundations.early_definitions import expec as expec
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.integrands import T, Y, extended, indicator, is_integrand, pos_fn_integral
from theories.foundations.quantities import by_level_set, is_integrand_iff, is_random, measurability
from theories.foundations.quantities import pointwise, positive_part

theory = Theory("Expectation", uses=[quantities.theory])

_ZERO = pointwise(real(0))

theory.include(above_zero, below_zero, expec)
has_expec = theory.definition(
    "has_expec",
    [p, Y, x],
    And(is_random(Y), expec(p, extended(Y)) == Normal(x)),
    "The quantity is an integrable random variable, and its expected value is x.",
    opaque=True,
)
set_notation(has_expec, "E[{1}] exists and is {2}", RELATION, 0)


def nonnegative(quantity: Term) -> Term:
    """The quantity is negative at no outcome."""
    return ForAll(omega, quantity(omega) >= 0)


def integral_of(quantity: Term) -> Term:
    """The Lebesgue integral of a non-negative real quantity."""
    return pos_fn_integral(p, extended(quantity))


def real_parts(quantity: Term) -> tuple[Term, Term]:
    """The positive and the negative part of a real quantity."""
    return pointwise(positive_part(quantity(omega))), pointwise(positive_part(-quantity(omega)))


@theory.theorem(given=[is_random(Y), nonnegative(Y)], shows=is_integrand(p, extended(Y)))
def is_integrand_of_nonneg(proof: Proof) -> None:
    """A non-negative real random variable can be integrated."""
    proof.rewrite(is_integrand_iff)


def know_integrands(proof: Proof, *each: Term) -> None:
    """Know that these non-negative quantities can be integrated."""
    for quantity in each:
        measurability(proof, quantity)
        proof.use(is_integrand_of_nonneg(Y=quantity))


space = theory.section(prob_space(p))
measurable = space.section(random_variable(p, T))


@measurable.theorem(shows=random_variable(p, above_zero(T)))
def random_above_zero(proof: Proof) -> None:
    """The positive part of a failure time is a random variable."""
    by_level_set(proof, If(t >= 0, fail_event(p, T, t), NOTHING), fail_event, above_zero)


@measurable.theorem(shows=random_variable(p, below_zero(T)))
def random_below_zero(proof: Proof) -> None:
    """The negative part of a failure time is a random variable."""
    event = If(t >= 0, p_space(p) - fail_before(p, T, -t), NOTHING)
    by_level_set(proof, event, fail_event, fail_before, below_zero)


@measurable.theorem(shows=And(is_integrand(p, above_zero(T)), is_integrand(p, below_zero(T))))
def parts_are_integrands(proof: Proof) -> None:
    """Both parts of a random variable can be integrated."""
    proof.use(random_above_zero)
    proof.use(random_below_zero())
    proof.rewrite(is_integrand_iff)
    for part in proof.parts():
        part.by(above_zero, below_zero)


@theory.theorem(
    shows=And(
        above_zero(extended(Y)) == extended(real_parts(Y)[0]),
        below_zero(extended(Y)) == extended(real_parts(Y)[1]),
    )
)
def parts_of_real(proof: Proof) -> None:
    """The two parts of a real quantity are real."""
    proof.by(above_zero, below_zero)


@space.theorem(shows=integral_of(_ZERO) == Normal(0))
def lebesgue_zero(proof: Proof) -> None:
    """The integral of 0 is 0."""
    proof.have(pointwise(indicator(NOTHING, omega)) == _ZERO)
    proof.by(lebesgue_indicator(A=NOTHING))


@space.theorem(given=[is_integrand(p, T)], shows=ext_le(Normal(0), pos_fn_integral(p, T)))
def lebesgue_nonneg(proof: Proof) -> None:
    """No integral is negative."""
    proof.know(conjunct(proof.unfolded(is_integrand(p, T)), 1))
    know_integrands(proof, _ZERO)
    proof.use(lebesgue_monotone(S=extended(_ZERO), A=p_space(p)))
    proof.by(lebesgue_zero)


@measurable.theorem(
    given=[prob(p, fail_before(p, T, 0)) == 0], shows=expec(p, T) == pos_fn_integral(p, above_zero(T))
)
def expec_of_almost_nonneg(proof: Proof) -> None:
    """A negative part that has no probability does not count."""
    sure = p_space(p) - fail_before(p, T, 0)
    proof.use(fail_before_is_event, t=0)
    proof.use(parts_are_integrands)
    know_integrands(proof, _ZERO)
    proof.have(prob(p, sure) == 1, prob_compl(A=fail_before(p, T, 0)))
    proof.use(lebesgue_monotone, below_zero, fail_before, S=below_zero(T), A=sure)
    proof.by(expec, lebesgue_zero, lebesgue_nonneg(T=below_zero(T)), lebesgue_nonneg(T=above_zero(T)))


@space.theorem(given=[is_integrand(p, T)], shows=expec(p, T) == pos_fn_integral(p, T))
def expec_of_integrand(proof: Proof) -> None:
    """The expected value of a non-negative random variable is its integral."""
    sign = proof.know(conjunct(proof.unfolded(is_integrand(p, T)), 1))
    proof.have(random_variable(p, T), is_integrand_iff)
    proof.have(fail_before(p, T, 0) == NOTHING, fail_before, sign)
    with proof.claim(above_zero(T) == T) as same:
        same.ext(omega)
        same.rewrite(above_zero)
        same.by(at(sign, omega), alone=True)
    proof.use(expec_of_almost_nonneg)


@space.theorem(
    given=[is_random(Y)],
    shows=has_expec(p, Y, x)
    == And(
        *[is_finite(integral_of(part)) for part in real_parts(Y)],
        x == real_part(integral_of(real_parts(Y)[0])) - real_part(integral_of(real_parts(Y)[1])),
    ),
)
def has_expec_iff_parts(proof: Proof) -> None:
    """The expected value is the difference of the two parts' finite integrals."""
    proof.by(has_expec, expec, parts_of_real)
