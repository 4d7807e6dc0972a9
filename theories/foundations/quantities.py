"""Real random variables: arithmetic and monotone functions keep a quantity measurable.

Main definition: `positive_part`.
Main results: `random_of_monotone`, `random_add`, `random_mul`; the tactic `measurability`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 13.
"""

from theories.prelude import *
from formal.kernel import ADD, MUL, NEG, SUB, free_variables
from theories.foundations import countable, integrands
from theories.foundations.calculus.definitions import h
from theories.foundations.countable import by_open_cover, fail_before, fail_before_is_event
from theories.foundations.early_definitions import positive_part as positive_part
from theories.foundations.integrands import T, Y, Z, extended, indicator, is_integrand

theory = Theory("Real random variables", uses=[countable.theory, integrands.theory])


theory.include(positive_part)


def is_random(quantity: Term) -> Term:
    """The real quantity is a random variable."""
    return random_variable(p, extended(quantity))


def pointwise(value: Term) -> Term:
    """The quantity that has this value at the outcome ω."""
    return Lambda(omega, value)


def at_most(quantity: Term, bound: Term) -> Term:
    """The event that a real quantity does not exceed a bound."""
    return fail_event(p, extended(quantity), bound)


@theory.theorem(shows=extended(Y)(omega) == Normal(Y(omega)), automatic=True, triggers=[extended(Y)(omega)])
def extended_apply(proof: Proof) -> None:
    """A real quantity keeps its values among the extended reals."""
    proof.rewrite(extended)


@theory.theorem(
    shows=member(omega, at_most(Y, t)) == And(member(omega, p_space(p)), Y(omega) <= t),
    automatic=True,
    triggers=[member(omega, at_most(Y, t))],
)
def mem_fail_event_of_real(proof: Proof) -> None:
    """The outcomes at which a real quantity is at most t."""
    proof.by(fail_event)


@theory.theorem(
    shows=is_integrand(p, T) == And(random_variable(p, T), ForAll(omega, ext_le(Normal(0), T(omega))))
)
def is_integrand_iff(proof: Proof) -> None:
    """An integrand is a random variable that is never negative."""
    proof.rewrite(is_integrand, random_variable, fail_event)


def _branches(term: Term) -> list[Term]:
    return [*_branches(term.args[1]), *_branches(term.args[2])] if term.head is If else [term]


def by_level_set(proof: Proof, event: Term, *definitions: Fact) -> None:
    """Prove that X is a random variable: for any t, {X ≤ t} is this event."""
    level = fail_event(p, proof.goal.args[1], t)
    proof.rewrite(random_variable)
    proof.fix(t)
    options = _branches(event)
    proof.have(is_event(event), fail_before_is_event, *map(is_event, options))
    proof.suffices(level == event)
    proof.ext(omega)
    if definitions:
        proof.rewrite(*definitions)
    proof.by(*[proof.equation(member(omega, each), *definitions) for each in options])


space = theory.section(prob_space(p))
one_variable = space.section(is_random(Y))
two_variables = one_variable.section(is_random(Z))


@space.theorem(shows=is_random(pointwise(c)))
def random_const(proof: Proof) -> None:
    """A constant is a random variable."""
    by_level_set(proof, If(c <= t, p_space(p), NOTHING))


@space.theorem(given=[is_event(A)], shows=is_random(pointwise(indicator(A, omega))))
def random_indicator(proof: Proof) -> None:
    """The indicator of an event is a random variable."""
    by_level_set(proof, If(t >= 1, p_space(p), If(t >= 0, p_space(p) - A, NOTHING)))


@one_variable.theorem(shows=is_random(pointwise(-Y(omega))))
def random_neg(proof: Proof) -> None:
    """The negative of a random variable is one."""
    by_level_set(proof, p_space(p) - fail_before(p, extended(Y), -t), fail_before)


@one_variable.theorem(shows=is_random(pointwise(positive_part(Y(omega)))))
def random_positive_part(proof: Proof) -> None:
    """The positive part of a random variable is one."""
    by_level_set(proof, If(t >= 0, at_most(Y, t), NOTHING))


@two_variables.theorem(shows=is_random(pointwise(Y(omega) + Z(omega))))
def random_add(proof: Proof) -> None:
    """A sum of random variables is one: it exceeds t if Y > q and Z > t − q for some rational q."""
    proof.rewrite(random_variable)
    proof.fix(t)
    level = at_most(pointwise(Y(omega) + Z(omega)), t)
    with proof.claim(is_event(p_space(p) - level)) as above:
        cover = Lambda(q, p_space(p) - at_most(Y, q) - at_most(Z, t - q))
        by_open_cover(above, cover, t - Z(omega), Y(omega))
    proof.have(level == p_space(p) - (p_space(p) - level))


def increasing_from_zero(function: Term) -> Term:
    """The function never falls on [0, ∞)."""
    return ForAll([x, y], Implies([x >= 0, x <= y], function(x) <= function(y)))


@one_variable.theorem(
    given=[ForAll(omega, Y(omega) >= 0), increasing_from_zero(h)], shows=is_random(pointwise(h(Y(omega))))
)
def random_of_monotone(proof: Proof) -> None:
    """An increasing function of a non-negative random variable is a random variable."""
    nonneg = proof.fact(ForAll(omega, Y(omega) >= 0))
    proof.rewrite(random_variable)
    proof.fix(t)
    level = at_most(pointwise(h(Y(omega))), t)

    def allowed(point: Term) -> Term:
        return And(point >= 0, h(point) <= t)

    greatest = And(allowed(c), ForAll(y, Implies(allowed(y), y <= c)))
    closed, open_ = proof.cases(Exists(c, greatest))
    top = conjunct(closed.obtain(c, greatest), 1)
    closed.have(level == at_most(Y, c), top, h(c))
    beyond = And(allowed(y), Y(omega) < y)
    with open_.claim(Exists(y, beyond), fixing=[omega], given=[allowed(Y(omega))]) as block:
        block.contradiction()
        block.have(ForAll(y, Implies(allowed(y), y <= Y(omega))))
        block.suffices(Exists(c, greatest))
        block.witness(Y(omega))
    further = Choose(y, beyond)
    with open_.claim(Lambda(y, beyond)(further), fixing=[omega], given=[allowed(Y(omega))]) as chosen:
        chosen.obtain(x, Lambda(y, beyond)(x), at(block.qed(), omega))
        chosen.choice(further, x)
    cover = Lambda(q, at_most(Y, If(allowed(q), q, -1)))
    by_open_cover(open_, cover, Y(omega), further, at(chosen.qed(), omega), at(nonneg, omega))


@one_variable.theorem(shows=is_random(pointwise(Y(omega) ** 2)))
def random_square(proof: Proof) -> None:
    """The square of a random variable is one."""
    size = positive_part(Y(omega)) + positive_part(-Y(omega))
    measurability(proof, pointwise(size))
    proof.have(increasing_from_zero(Lambda(x, x**2)), alone=True)
    proof.use(random_of_monotone, Y=pointwise(size))
    proof.have(pointwise(size**2) == pointwise(Y(omega) ** 2), alone=True)


@two_variables.theorem(shows=is_random(pointwise(Y(omega) * Z(omega))))
def random_mul(proof: Proof) -> None:
    """A product of random variables is one, since it is a difference of squares."""
    total, gap = Y(omega) + Z(omega), Y(omega) - Z(omega)
    for each in (total, gap):
        measurability(proof, pointwise(each))
        proof.use(random_square)
        proof.have(ForAll(omega, each**2 >= 0), alone=True)
        proof.use(random_of_monotone, h=Lambda(x, x / 4))
    measurability(proof, pointwise(total**2 / 4 - gap**2 / 4))
    proof.have(pointwise(total**2 / 4 - gap**2 / 4) == pointwise(Y(omega) * Z(omega)), alone=True)


@two_variables.theorem(shows=is_random(pointwise(Y(omega) - Z(omega))))
def random_sub(proof: Proof) -> None:
    """A difference of random variables is one."""
    measurability(proof, pointwise(Y(omega) + -Z(omega)))
    proof.have(pointwise(Y(omega) + -Z(omega)) == pointwise(Y(omega) - Z(omega)), alone=True)


@one_variable.theorem(given=[k >= 0], shows=is_random(pointwise(power(Y(omega), k))))
def random_power(proof: Proof) -> None:
    """A power of a random variable is one."""
    zero, step = proof.induct(k)
    zero.rewrite(power)
    zero.use(random_const)
    step.have(is_random(pointwise(power(Y(omega), k))))
    step.use(random_mul(Z=pointwise(power(Y(omega), k))))
    step.rewrite(power)


@one_variable.theorem(shows=is_random(pointwise(absolute(Y(omega)))))
def random_absolute(proof: Proof) -> None:
    """The absolute value of a random variable is one."""
    size = pointwise(positive_part(Y(omega)) + positive_part(-Y(omega)))
    measurability(proof, size)
    proof.have(size == pointwise(absolute(Y(omega))), alone=True)


_CLOSURE = {
    ADD: random_add,
    SUB: random_sub,
    MUL: random_mul,
    NEG: random_neg,
    positive_part: random_positive_part,
    absolute: random_absolute,
}


def measurability(proof: Proof, quantity: Term) -> Theorem:
    """Know that a quantity is a random variable, from how it is built out of known ones.

    >>> proof = theory.start(x == x, given=[prob_space(p), is_random(Y)])
    >>> measurability(proof, pointwise(absolute(Y(omega) - 1)))
    prob_space(p) ∧ random_variable(extended(Y)) ⊢ random_variable(extended(ω ↦ |Y(ω) − 1|))
    """
    claim, value = is_random(quantity), quantity(omega)
    if ready := next((each for each in proof.known if each.conclusion is claim), None):
        return ready
    if omega not in free_variables(value):
        return proof.use(random_const(c=value))
    if value.head is indicator:
        return proof.use(random_indicator(A=value.args[0]))
    if value.head is power:
        measurability(proof, pointwise(value.args[0]))
        return proof.use(random_power(Y=pointwise(value.args[0]), k=value.args[1]))
    if value.head not in _CLOSURE:
        return proof.have(claim)
    parts = dict(zip("YZ", map(pointwise, value.args), strict=False))
    for part in parts.values():
        measurability(proof, part)
    return proof.use(_CLOSURE[value.head](**parts))
