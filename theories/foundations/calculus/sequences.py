"""Limits of sequences. A sequence converges exactly if the step function that it defines does.

Main results: `converges_iff_tends_to`, from which the algebra of limits carries over; `converges_power`;
`le_limit_of_increasing`; `archimedes`.
"""

from theories.prelude import *
from theories.foundations.axioms import exp_ln
from theories.foundations.calculus import decay, limits, sums
from theories.foundations.calculus.decay import exp_decay, inverse_tends_to_zero
from theories.foundations.calculus.definitions import at_infinity, at_point, continuous_at, f, g, m
from theories.foundations.calculus.definitions import sequence_limit, tends_to
from theories.foundations.calculus.limits import bound_of_eventually, conclude_eventually, eventually_gt
from theories.foundations.calculus.limits import have_eventually, show_limit, within
from theories.foundations.calculus.sums import abs_power, power_exp
from theories.foundations.numbers import SEQUENCE, s

theory = Theory("Limits of sequences", uses=[decay.theory, sums.theory])

N = Var("N", INT)
u, v = Vars("u v", SEQUENCE)


def _steps(sequence: Term) -> Term:
    return Lambda(x, sequence(floor(x)))


@theory.theorem(given=[eps > 0], shows=Exists(n, And(n >= 1, n * eps > x)))
def archimedes(proof: Proof) -> None:
    """Enough steps of any length pass any number."""
    proof.let(a, absolute(x) / eps)
    proof.witness(floor(a) + 1)
    proof.have(And(a >= 0, a * eps >= x))
    proof.let(c, to_real(floor(a) + 1))
    proof.have(c > a)


@theory.theorem(given=[tends_to(f, at_infinity, l)], shows=converges(Lambda(n, f(n)), l))
def converges_of_tends_to(proof: Proof) -> None:
    """A limit at ∞ is also the limit along the integers."""
    show_limit(proof, eps)
    close = proof.know(within(proof, tends_to(f, at_infinity, l), eps))
    bound = proof.use(bound_of_eventually(P=close.conclusion.args[1]))
    late = proof.obtain(a, bound.conclusion.args[0](a))
    proof.witness(floor(a) + 1)
    proof.fix(n)
    proof.by(at(late, n), alone=True)


@theory.theorem(shows=converges(s, l) == tends_to(_steps(s), at_infinity, l))
def converges_iff_tends_to(proof: Proof) -> None:
    """A sequence and its step function have the same limit."""
    forward, backward = proof.parts()
    forward.assume()
    show_limit(forward, eps)
    late = forward.obtain(N, ForAll(n, Implies(n >= N, absolute(s(n) - l) < eps)), converges)
    conclude_eventually(forward, eventually_gt(a=N), at(late, floor(x)))
    backward.assume()
    backward.use(converges_of_tends_to)
    backward.have(Lambda(n, s(floor(n))) == s)


def _as_for_functions(proof: Proof, lemma: Lemma, **values: Term) -> None:
    """Close a goal by the lemma about the step functions of the sequences."""
    instance = lemma(F=at_infinity, **values)
    claims = [each.conclusion for each in proof.known] + [proof.goal]
    bridges = [
        converges_iff_tends_to(s=each.args[0], l=each.args[1]) for each in claims if each.head is converges
    ]
    proof.by(instance, *bridges)


_s_converges = converges(s, l)


@theory.theorem(shows=converges(Lambda(n, c), c))
def converges_const(proof: Proof) -> None:
    """A constant sequence converges."""
    _as_for_functions(proof, limits.tends_to_const)


convergent = theory.section(_s_converges)
both_convergent = convergent.section(converges(u, m))


@both_convergent.theorem(shows=converges(Lambda(n, s(n) + u(n)), l + m))
def converges_add(proof: Proof) -> None:
    """The limit of a sum."""
    _as_for_functions(proof, limits.tends_to_add, f=_steps(s), g=_steps(u))


@both_convergent.theorem(shows=converges(Lambda(n, s(n) - u(n)), l - m))
def converges_sub(proof: Proof) -> None:
    """The limit of a difference."""
    _as_for_functions(proof, limits.tends_to_sub, f=_steps(s), g=_steps(u))


@convergent.theorem(shows=converges(Lambda(n, -s(n)), -l))
def converges_neg(proof: Proof) -> None:
    """The limit of a negation."""
    _as_for_functions(proof, limits.tends_to_neg, f=_steps(s))


@both_convergent.theorem(shows=converges(Lambda(n, s(n) * u(n)), l * m))
def converges_mul(proof: Proof) -> None:
    """The limit of a product."""
    _as_for_functions(proof, limits.tends_to_mul, f=_steps(s), g=_steps(u))


@both_convergent.theorem(given=[m != 0], shows=converges(Lambda(n, s(n) / u(n)), l / m))
def converges_div(proof: Proof) -> None:
    """The limit of a quotient."""
    _as_for_functions(proof, limits.tends_to_div, f=_steps(s), g=_steps(u))


@convergent.theorem(given=[continuous_at(g, l)], shows=converges(Lambda(n, g(s(n))), g(l)))
def converges_comp(proof: Proof) -> None:
    """A limit passes through a continuous function."""
    _as_for_functions(proof, limits.tends_to_comp, f=_steps(s))


@convergent.theorem(given=[converges(s, m)], shows=l == m)
def converges_unique(proof: Proof) -> None:
    """A sequence has at most one limit."""
    _as_for_functions(proof, limits.tends_to_unique, f=_steps(s))


def _from_index_on(proof: Proof, claim: Term) -> None:
    """What is known for all n ≥ N holds eventually of the step functions."""
    late = at(proof.derive(ForAll(n, Implies(n >= N, claim))), floor(x))
    have_eventually(proof, x, at_infinity, Lambda(n, claim)(floor(x)), eventually_gt(a=N), late)


@convergent.theorem(given=[ForAll(n, Implies(n >= N, s(n) == u(n)))], shows=converges(u, l))
def converges_congr(proof: Proof) -> None:
    """Sequences that agree from some index on have the same limit."""
    _from_index_on(proof, s(n) == u(n))
    _as_for_functions(proof, limits.tends_to_congr, f=_steps(s), g=_steps(u))


@both_convergent.theorem(given=[ForAll(n, Implies(n >= N, s(n) <= u(n)))], shows=l <= m)
def converges_le(proof: Proof) -> None:
    """Limits keep a weak inequality."""
    _from_index_on(proof, s(n) <= u(n))
    _as_for_functions(proof, limits.tends_to_le, f=_steps(s), g=_steps(u))


@convergent.theorem(
    given=[converges(u, l), ForAll(n, Implies(n >= N, And(s(n) <= v(n), v(n) <= u(n))))],
    shows=converges(v, l),
)
def converges_squeeze(proof: Proof) -> None:
    """A sequence between two others shares their common limit."""
    _from_index_on(proof, And(s(n) <= v(n), v(n) <= u(n)))
    _as_for_functions(proof, limits.tends_to_squeeze, f=_steps(s), g=_steps(u), h=_steps(v))


@convergent.theorem(
    given=[tends_to(g, at_point(l), m), ForAll(n, Implies(n >= N, s(n) != l))],
    shows=converges(Lambda(n, g(s(n))), m),
)
def converges_comp_of_ne(proof: Proof) -> None:
    """A limit at a point is the limit along any sequence that tends to the point and avoids it."""
    _from_index_on(proof, s(n) != l)
    _as_for_functions(proof, limits.tends_to_comp_of_ne, f=_steps(s))


@convergent.theorem(shows=converges(Lambda(n, s(n + i)), l))
def converges_shift(proof: Proof) -> None:
    """Shifting the index keeps the limit."""
    show_limit(proof, eps)
    late = proof.obtain(N, ForAll(n, Implies(n >= N, absolute(s(n) - l) < eps)), converges)
    proof.witness(N - i)
    proof.fix(n)
    proof.by(at(late, n + i), alone=True)


@convergent.theorem(shows=sequence_limit(s) == l)
def sequence_limit_eq(proof: Proof) -> None:
    """A limit that exists is the limit."""
    chosen = Choose(l, _s_converges)
    proof.choice(chosen, l)
    proof.by(sequence_limit, converges_unique(m=chosen))


@theory.theorem(shows=converges(Lambda(n, c / n), 0))
def converges_inverse(proof: Proof) -> None:
    """A constant over n vanishes."""
    proof.know(inverse_tends_to_zero())
    proof.use(converges_of_tends_to)


@theory.theorem(given=[absolute(x) < 1], shows=converges(Lambda(n, power(x, n)), 0))
def converges_power(proof: Proof) -> None:
    """The powers of a number below 1 vanish, since an exponential decay bounds them."""
    proof.let(a, (1 + absolute(x)) / 2)
    proof.have(-ln(a) > 0, ln_lt_of_lt, ln_one)
    bound = Lambda(n, exp(-(-ln(a) * n)))
    decays = proof.use(exp_decay)
    proof.use(converges_of_tends_to, f=decays.conclusion.args[0])
    proof.use(converges_neg)
    with proof.claim(
        And(-bound(n) <= power(x, n), power(x, n) <= bound(n)), fixing=[n], given=[n >= 0]
    ) as each:
        each.have(bound(n) == power(a, n), power_exp, exp_ln)
        each.by(abs_power, sums.power_le_power(x=absolute(x), y=a))
    proof.use(converges_squeeze, s=Lambda(n, -bound(n)))


_increasing = ForAll(n, Implies(n >= 0, s(n) <= s(n + 1)))


@theory.theorem(given=[_increasing, i >= 0, i <= n], shows=s(i) <= s(n))
def le_of_increasing(proof: Proof) -> None:
    """A sequence that never falls in one step never falls."""
    proof.have(n >= 0)
    proof.by_induction(n)


@theory.theorem(given=[_increasing, _s_converges, i >= 0], shows=s(i) <= l)
def le_limit_of_increasing(proof: Proof) -> None:
    """An increasing sequence stays below its limit."""
    proof.know(converges_const(c=s(i)))
    with proof.claim(s(i) <= s(n), fixing=[n], given=[n >= i]) as later:
        later.use(le_of_increasing)
    proof.use(converges_le)
