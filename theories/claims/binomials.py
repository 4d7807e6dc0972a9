"""Binomial coefficients and sums, and the bounds of natural powers.

Main results: `binomial_factorial`, `binomial_theorem`, `binomial_moments`, `power_bounds`.
"""

from theories.prelude import *
from theories.claims.ranges import power_step, range_sum, range_sum_empty, range_sum_linear, range_sum_scale
from theories.claims.ranges import range_sum_shift, range_sum_split, range_sum_step, s
from theories.fault_trees.voting import binomial, binomial_eq_zero
from theories.foundations.calculus.sums import factorial

theory = Theory("Binomial sums", uses=imported_theories())

natural = theory.section(n >= 0)


@natural.theorem(
    shows=And(
        Implies(x >= 0, power(x, n) >= 0),
        Implies(x > 0, power(x, n) > 0),
        Implies([x >= 0, x <= 1], power(x, n) <= 1),
        Implies(x >= 1, power(x, n) >= 1),
        Implies([x >= 0, x <= 1, n >= 1], power(x, n) <= x),
        Implies([x >= 1, n >= 1], power(x, n) >= x),
    )
)
def power_bounds(proof: Proof) -> None:
    """A power lies beyond its base, as seen from 1."""
    base, step = proof.induct(n)
    base.by()
    step.have(Implies(n == 0, power(x, n) == 1))
    step.have(power(x, n + 1) == x * power(x, n))
    for part in step.parts():
        part.by(depth=0)


@natural.theorem(shows=power(1, n) == 1)
def one_power(proof: Proof) -> None:
    """Each power of 1 is 1."""
    proof.by_induction(n)


@theory.theorem(given=[n >= 1], shows=factorial(n) == to_real(n) * factorial(n - 1))
def factorial_step(proof: Proof) -> None:
    """The last factor leaves a factorial."""
    proof.have(factorial(n - 1 + 1) == (to_real(n - 1) + 1) * factorial(n - 1))


@natural.theorem(shows=to_real(binomial(n, k)) >= 0)
def binomial_nonneg(proof: Proof) -> None:
    """A binomial coefficient counts something."""
    _, step = proof.induct(n, generalising=[k])
    earlier = conjunct(step.hypothesis, 1)
    step.by(at(earlier, k), at(earlier, k - 1))


@natural.theorem(shows=to_real(binomial(n + 1, k)) == to_real(binomial(n, k - 1)) + to_real(binomial(n, k)))
def binomial_step(proof: Proof) -> None:
    """Pascal's rule."""
    proof.by()


def _choose(top: Term, bottom: Term) -> Term:
    return to_real(binomial(top, bottom))


@natural.theorem(
    given=[k >= 0, k <= n], shows=_choose(n, k) * (factorial(k) * factorial(n - k)) == factorial(n)
)
def binomial_factorial(proof: Proof) -> None:
    """The binomial coefficient by factorials."""
    base, step = proof.induct(n, generalising=[k])
    base.have(k == 0)
    base.by()
    (earlier,) = step.forget(conjunct(step.hypothesis, 1))
    both = factorial(k) * factorial(n + 1 - k)
    with step.claim(_choose(n, k - 1) * both == to_real(k) * factorial(n)) as left:
        edge, inner = left.cases(k == 0)
        edge.by(binomial_eq_zero(k=k - 1), depth=0)
        inner.have(factorial(n + 1 - k) == factorial(n - (k - 1)), depth=0)
        inner.by(at(earlier, k - 1), factorial_step(n=k), depth=0)
    with step.claim(_choose(n, k) * both == (to_real(n) + 1 - to_real(k)) * factorial(n)) as right:
        edge, inner = right.cases(k == n + 1)
        edge.by(binomial_eq_zero(), depth=0)
        inner.have(
            factorial(n + 1 - k) == (to_real(n) + 1 - to_real(k)) * factorial(n - k),
            factorial_step(n=n + 1 - k),
        )
        inner.by(at(earlier, k), depth=0)
    step.have(factorial(n + 1) == (to_real(n) + 1) * factorial(n), only=[n >= 0])
    step.by(binomial_step(), depth=0)


def binomial_term(top: Term, index: Term) -> Term:
    """The term of (x + y)^top with this power of x."""
    return _choose(top, index) * power(x, index) * power(y, top - index)


def _weighted(weight: Term, top: Term) -> Term:
    return range_sum(Lambda(i, weight(i) * binomial_term(top, i)), 0, top)


@natural.theorem(shows=_weighted(s, n + 1) == x * _weighted(Lambda(i, s(i + 1)), n) + y * _weighted(s, n))
def binomial_sum_step(proof: Proof) -> None:
    """Pascal's rule under a sum with any weights."""
    whole, plain = Lambda(i, s(i) * binomial_term(n + 1, i)), Lambda(i, s(i) * binomial_term(n, i))
    raised = Lambda(i, s(i) * (_choose(n, i - 1) * power(x, i) * power(y, n + 1 - i)))
    kept = Lambda(i, s(i) * (_choose(n, i) * power(x, i) * power(y, n + 1 - i)))
    moved, later = Lambda(i, raised(i + 1)), Lambda(i, s(i + 1) * binomial_term(n, i))

    def termwise(rule: Theorem, *equations: Term) -> None:
        each = rule.conclusion.args[0].args[0](i)
        with proof.claim(each.args[1], fixing=[i], given=each.args[0].args) as term:
            term.keep(n >= 0, *each.args[0].args)
            term.by_algebra(*[term.derive(equation, power_step(x=y, n=n + 1 - i)) for equation in equations])
        proof.use(rule)
        proof.forget(term.qed())

    pascal = _choose(n + 1, i) == _choose(n, i - 1) + _choose(n, i)
    termwise(range_sum_linear(s=whole, c=1, u=raised, v=kept, K=0, N=n + 1), pascal)
    termwise(range_sum_scale(s=kept, c=y, u=plain, K=0, N=n), power(y, n + 1 - i) == y * power(y, n - i))
    termwise(
        range_sum_scale(s=moved, c=x, u=later, K=0, N=n),
        power(x, i + 1) == x * power(x, i),
        power(y, n + 1 - (i + 1)) == power(y, n - i),
        binomial(n, i + 1 - 1) == binomial(n, i),
    )
    proof.use(range_sum_shift(s=moved, u=raised, j=1, K=0, N=n), only=[])
    proof.have(kept(n + 1) == 0, binomial_eq_zero(k=n + 1), only=[n >= 0], depth=0)
    proof.have(raised(0) == 0, binomial_eq_zero(k=to_term(0) - 1), only=[n >= 0], depth=0)
    first = range_sum_split(s=raised, K=0, j=1, N=n + 1), range_sum_step(s=raised, K=0, N=0)
    proof.by(range_sum_step(s=kept, K=0, N=n + 1), *first, range_sum_empty(s=raised, K=0, N=-1), depth=0)


def _start(case: Proof, weight: Term) -> None:
    terms = Lambda(i, weight(i) * binomial_term(to_term(0), i))
    case.have(power(y, 0) == 1)
    case.have(binomial_term(to_term(0), to_term(0)) == 1)
    case.by(range_sum_step(s=terms, K=0, N=0), range_sum_empty(s=terms, K=0, N=-1))


_ONE = Lambda(i, real(1))


@natural.theorem(shows=_weighted(_ONE, n) == power(x + y, n))
def binomial_theorem(proof: Proof) -> None:
    """The binomial theorem."""
    base, step = proof.induct(n)
    _start(base, _ONE)
    step.have(power(x + y, n + 1) == (x + y) * power(x + y, n), only=[n >= 0])
    step.by(binomial_sum_step(s=_ONE), depth=0)


def _quadratic(first: Term, second: Term) -> Term:
    return Lambda(i, first + second * to_real(i) + c * to_real(i) * to_real(i))


_z, _n = x + y, to_real(n)
_MOMENTS = a * _z * _z + b * _n * x * _z + c * _n * x * (_n * x + y)


@natural.theorem(shows=_z * _z * _weighted(_quadratic(a, b), n) == power(_z, n) * _MOMENTS)
def binomial_moments(proof: Proof) -> None:
    """The binomial sum with a quadratic weight; it gives the mean and the variance of the binomial law."""
    base, step = proof.induct(n, generalising=[a, b])
    _start(base, _quadratic(a, b))
    (earlier,) = step.forget(conjunct(step.hypothesis, 1))
    shifted = _quadratic(a + b + c, b + 2 * c)
    old, new = _weighted(Lambda(i, _quadratic(a, b)(i + 1)), n), _weighted(shifted, n)
    rule = range_sum_scale(s=old.args[0], c=1, u=new.args[0], K=0, N=n)
    with step.claim(old.args[0](i) == 1 * new.args[0](i), fixing=[i], given=[i >= 0, i <= n]) as term:
        term.by_algebra()
    same = step.use(rule)
    first, second = step.use(at(earlier, a + b + c, b + 2 * c)), step.use(at(earlier, a, b))
    left, right = step.goal.args
    middle = x * first.conclusion.args[0] + y * second.conclusion.args[0]
    step.identity(left, middle, step.use(binomial_sum_step(s=_quadratic(a, b))), same)
    raised = step.derive(power(_z, n + 1) == _z * power(_z, n), only=[n >= 0])
    step.identity(middle, right, first, second, raised)
    step.by(only=[left == middle, middle == right], depth=0)
