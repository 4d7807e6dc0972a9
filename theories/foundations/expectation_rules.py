"""Expected values are linear, keep an order, and pass to rising limits.

The axioms say this of non-negative functions. Splitting a variable into its two parts extends it to all
that are integrable.

Main results: `has_expec_add`, `has_expec_scale`, `has_expec_le`, `has_expec_of_almost_equal`,
`expec_monotone_convergence`; the tactic `linearity`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 16 and 21.
"""

from theories.prelude import *
from formal.kernel import ADD, MUL, SUB, free_variables
from theories.foundations import expectation
from theories.foundations.axioms import lebesgue_indicator, lebesgue_linear, lebesgue_monotone
from theories.foundations.axioms import lebesgue_monotone_convergence
from theories.foundations.expectation import expec, expec_of_integrand, has_expec, has_expec_iff_parts
from theories.foundations.expectation import integral_of, is_integrand_of_nonneg, know_integrands
from theories.foundations.expectation import lebesgue_nonneg, nonnegative, real_parts
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import QUANTITY, T, Y, Ys, Z, extended, indicator, is_integrand, rises_to
from theories.foundations.numbers import s
from theories.foundations.quantities import by_level_set, is_integrand_iff, is_random, measurability
from theories.foundations.quantities import pointwise, positive_part

theory = Theory("Rules for expected values", uses=[expectation.theory])

W = Var("W", QUANTITY)


def almost_surely(claim: Term, event: Term = A) -> list[Term]:
    """The claim about ω holds throughout an event of probability 1."""
    return [is_event(event), prob(p, event) == 1, ForAll(omega, Implies(member(omega, event), claim))]


def _split(proof: Proof, quantity: Term, value: Term) -> tuple[Term, Term]:
    """Know the two parts of a random variable as integrands, and what they say of its expected value."""
    proof.have(is_random(quantity), has_expec)
    proof.use(has_expec_iff_parts(Y=quantity, x=value))
    know_integrands(proof, *real_parts(quantity))
    return real_parts(quantity)


def _combine(proof: Proof, first: Term, one: Term, second: Term, other: Term) -> Term:
    """Know the integral of first·one + second·other."""
    x, y = real_part(integral_of(one)), real_part(integral_of(other))
    proof.use(lebesgue_linear(Y=one, Z=other, a=first, b=second, x=x, y=y))
    return pointwise(first * one(omega) + second * other(omega))


space = theory.section(prob_space(p))
finite_mean = space.section(has_expec(p, Y, x))
finite_means = finite_mean.section(has_expec(p, Z, y))


@space.theorem(
    given=[
        is_random(Y),
        is_random(Z),
        nonnegative(Y),
        nonnegative(Z),
        integral_of(Y) == Normal(x),
        integral_of(Z) == Normal(y),
        ForAll(omega, W(omega) == Y(omega) - Z(omega)),
        c == x - y,
    ],
    shows=has_expec(p, W, c),
)
def has_expec_of_difference(proof: Proof) -> None:
    """Any way of writing a quantity as a difference of integrands gives its expected value."""
    measurability(proof, pointwise(Y(omega) - Z(omega)))
    proof.have(pointwise(Y(omega) - Z(omega)) == W)
    gain, loss = _split(proof, W, c)
    know_integrands(proof, Y, Z)
    for part, whole in ((gain, Y), (loss, Z)):
        proof.use(lebesgue_monotone(S=extended(part), T=extended(whole), A=p_space(p)))
        proof.use(lebesgue_nonneg(T=extended(part)))
    one = real(1)
    proof.have(_combine(proof, one, gain, one, Z) == _combine(proof, one, loss, one, Y))


def _by_difference(proof: Proof, plus: Term, minus: Term) -> None:
    _, quantity, value = proof.goal.args
    for each in (plus, minus):
        measurability(proof, each)
        proof.have(nonnegative(each), alone=True)
    proof.have(ForAll(omega, quantity(omega) == plus(omega) - minus(omega)), alone=True)
    x, y = real_part(integral_of(plus)), real_part(integral_of(minus))
    proof.use(has_expec_of_difference(Y=plus, Z=minus, W=quantity, x=x, y=y, c=value))


@finite_means.theorem(shows=has_expec(p, pointwise(Y(omega) + Z(omega)), x + y))
def has_expec_add(proof: Proof) -> None:
    """Expected values add, whether the variables are independent or not."""
    pairs = zip(_split(proof, Y, x), _split(proof, Z, y), strict=True)
    _by_difference(proof, *[_combine(proof, real(1), one, real(1), other) for one, other in pairs])


@finite_mean.theorem(shows=has_expec(p, pointwise(c * Y(omega)), c * x))
def has_expec_scale(proof: Proof) -> None:
    """A constant factor comes out of an expected value."""
    gain, loss = _split(proof, Y, x)
    up, down = positive_part(c), positive_part(-c)
    _by_difference(proof, _combine(proof, up, gain, down, loss), _combine(proof, up, loss, down, gain))


@space.theorem(given=[is_event(A)], shows=has_expec(p, pointwise(indicator(A, omega)), prob(p, A)))
def has_expec_indicator(proof: Proof) -> None:
    """The expected value of an indicator is the probability of its event."""
    know_integrands(proof, pointwise(indicator(A, omega)))
    proof.by(lebesgue_indicator, has_expec, expec_of_integrand)


@finite_means.theorem(given=[*almost_surely(Y(omega) <= Z(omega))], shows=x <= y)
def has_expec_le(proof: Proof) -> None:
    """Expected values keep an order that holds almost surely."""
    (gain, loss), (more_gain, less_loss) = _split(proof, Y, x), _split(proof, Z, y)
    proof.use(lebesgue_monotone(S=extended(gain), T=extended(more_gain)))
    proof.use(lebesgue_monotone(S=extended(less_loss), T=extended(loss)))


@finite_mean.theorem(given=[is_random(Z), *almost_surely(Y(omega) == Z(omega))], shows=has_expec(p, Z, x))
def has_expec_of_almost_equal(proof: Proof) -> None:
    """What happens with probability 0 does not change an expected value."""
    for one, other in zip(_split(proof, Y, x), _split(proof, Z, x), strict=True):
        proof.use(lebesgue_monotone(S=extended(one), T=extended(other)))
        proof.use(lebesgue_monotone(S=extended(other), T=extended(one)))


@finite_mean.theorem(
    given=[ForAll(omega, Implies(member(omega, p_space(p)), Y(omega) == Z(omega))), x == y],
    shows=has_expec(p, Z, y),
)
def has_expec_of_equal_on_space(proof: Proof) -> None:
    """Only the values within the space matter."""
    proof.have(is_random(Y), has_expec)
    with proof.claim(is_random(Z)) as block:
        by_level_set(block, fail_event(p, extended(Y), t))
    proof.use(has_expec_of_almost_equal(A=p_space(p)))


@finite_means.theorem(shows=has_expec(p, pointwise(Y(omega) - Z(omega)), x - y))
def has_expec_sub(proof: Proof) -> None:
    """Expected values subtract."""
    by_linearity(proof, pointwise(Y(omega) + -1 * Z(omega)))


@space.theorem(shows=has_expec(p, pointwise(c), c))
def has_expec_const(proof: Proof) -> None:
    """A constant is its own expected value."""
    by_linearity(proof, pointwise(c * indicator(p_space(p), omega)))


@space.theorem(
    given=[is_random(Y), nonnegative(Y), ForAll(omega, Y(omega) <= c)],
    shows=has_expec(p, Y, real_part(expec(p, extended(Y)))),
)
def has_expec_of_bounded(proof: Proof) -> None:
    """A bounded non-negative random variable has a finite expected value."""
    proof.have(
        c >= 0, at(proof.fact(nonnegative(Y)), omega), at(proof.fact(ForAll(omega, Y(omega) <= c)), omega)
    )
    know_integrands(proof, Y, pointwise(c))
    proof.use(lebesgue_monotone, S=extended(Y), A=p_space(p))
    proof.by(has_expec_const(), has_expec, expec_of_integrand, lebesgue_nonneg)


_each_expected = ForAll(n, Implies(n >= 0, has_expec(p, Ys(n), s(n))))
_each_nonneg = ForAll([n, omega], Implies(n >= 0, Ys(n, omega) >= 0))
_rise_to_T = ForAll(omega, rises_to(Lambda(n, Ys(n, omega)), T(omega)))


@space.theorem(
    given=[random_variable(p, T), _each_expected, _each_nonneg, _rise_to_T], shows=rises_to(s, expec(p, T))
)
def expec_monotone_convergence(proof: Proof) -> None:
    """If non-negative random variables rise to a limit, their expected values rise to the limit's."""
    expected, sign, rises = map(proof.fact, (_each_expected, _each_nonneg, _rise_to_T))
    with proof.claim(ext_le(Normal(0), T(omega)), fixing=[omega]) as block:
        block.know(at(rises, omega))
        block.by(
            at(conjunct(block.unfolded(rises_to(Lambda(n, Ys(n, omega)), T(omega))), 0), 0),
            at(sign, 0, omega),
        )
    proof.have(is_integrand(p, T), is_integrand_iff)
    with proof.claim(is_integrand(p, extended(Ys(n))), fixing=[n], given=[n >= 0]) as each:
        each.use(is_integrand_of_nonneg, at(expected, n), has_expec, at(sign, n))
    with proof.claim(integral_of(Ys(n)) == Normal(s(n)), fixing=[n], given=[n >= 0]) as block:
        block.by(at(each.qed(), n), at(expected, n), has_expec, expec_of_integrand)
    proof.use(lebesgue_monotone_convergence)
    proof.use(expec_of_integrand)


def linearity(proof: Proof, quantity: Term) -> Term:
    """Know the expected value of a linear combination of quantities whose own are known; return it.

    >>> proof = theory.start(x == x, given=[prob_space(p), has_expec(p, Y, x), is_event(A)])
    >>> linearity(proof, pointwise(3 * Y(omega) - indicator(A, omega)))
    3·x − P(A)
    """
    for each in proof.known:
        if each.conclusion.head is has_expec and each.conclusion.args[1] is quantity:
            return each.conclusion.args[2]
    value = quantity(omega)
    if omega not in free_variables(value):
        instance = has_expec_const(c=value)
    elif value.head is indicator:
        instance = has_expec_indicator(A=value.args[0])
    elif value.head is MUL and omega not in free_variables(value.args[0]):
        rest = pointwise(value.args[1])
        instance = has_expec_scale(c=value.args[0], Y=rest, x=linearity(proof, rest))
    elif value.head in (ADD, SUB):
        one, other = map(pointwise, value.args)
        rule = has_expec_add if value.head is ADD else has_expec_sub
        instance = rule(Y=one, Z=other, x=linearity(proof, one), y=linearity(proof, other))
    else:
        raise proof.fail("the expected value of this quantity is not known", is_random(quantity))
    return proof.use(instance).conclusion.args[2]


def by_linearity(proof: Proof, combination: Term, *facts: Fact) -> None:
    """Prove an expected value by equating the quantity, on the space, with a linear combination."""
    _, quantity, value = proof.goal.args
    proof.use(
        has_expec_of_equal_on_space(Y=combination, x=linearity(proof, combination), Z=quantity, y=value),
        *facts,
    )
