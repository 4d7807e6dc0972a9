"""Derivatives with a second-order error bound, which suffice for exponential lifetimes.

`has_slope(f, g, t)` says that on [0, t] a step of length h changes f by g·h, with an error of at most a
constant times h². This is stronger than having the derivative g, and it holds of every formula built from
+, −, · and exp. The definition uses no limits, so the closed forms of spares depend on only two facts about
exp and are quick to check.

Main definitions: `has_slope`. Main results: `has_slope_mul`, `has_slope_exp`, `increase_eq_of_squeeze`.
"""

from theories.prelude import *
from formal import kernel
from formal.tactics.arithmetic import conclude
from formal.tactics.derived import apply, congruence, conjoin, conjunct, reflexive, split
from formal.tactics.syntax import fresh
from theories.dynamic_diagrams.early_slopes import has_slope as has_slope, on_every_step, steps_within
from theories.dynamic_diagrams.early_slopes import within as within
from theories.foundations import exponential
from theories.foundations.calculus.steps import show_body

theory = Theory("Slopes", uses=[exponential.theory])

# In this file z is a function like the others, and L, M, N and S are bounds on errors.
f, g, u, v, w, z, F, G, K = Vars("f g u v w z F G K", Fun(REAL, REAL))
h, L, M, N, S = Vars("h L M N S", REAL)
m = Var("m", INT)
_H = b - a


theory.include(has_slope)


def step_bound(proof: Proof, function: Term, slope: Term, bound: Term) -> Theorem:
    """Name the constant of a known slope, and give what it says of the step from a to b."""
    known = proof.unfolded(has_slope(function, slope, t))
    return at(proof.obtain(bound, steps_within(function, slope, bound), known), a, b)


def any_step(proof: Proof, bound: Term) -> None:
    """To show a slope with this constant, take any step from a to b."""
    show_body(proof)
    proof.witness(bound)
    proof.fix(a, b)
    proof.assume()


@theory.theorem(given=[within(x, L), within(y, M)], shows=within(x * y, L * M))
def mul_within(proof: Proof) -> None:
    """Bounds on two factors bound their product."""


def _product(first: Term, its_bound: Term, second: Term, other_bound: Term) -> Theorem:
    return mul_within(x=first, L=its_bound, y=second, M=other_bound)


@theory.theorem(shows=has_slope(Lambda(y, c), Lambda(y, to_real(0)), t))
def has_slope_const(proof: Proof) -> None:
    """A constant has slope 0."""
    any_step(proof, If(c >= 0, c, -c))


@theory.theorem(shows=has_slope(Lambda(y, y), Lambda(y, to_real(1)), t))
def has_slope_id(proof: Proof) -> None:
    """The identity has slope 1."""
    any_step(proof, t + 1)


two_slopes = theory.section(has_slope(f, g, t), has_slope(u, v, t), variables=[L, M, z])


@two_slopes.theorem(shows=has_slope(Lambda(y, f(y) + u(y)), Lambda(y, g(y) + v(y)), t))
def has_slope_add(proof: Proof) -> None:
    """The slope of a sum."""
    steps = step_bound(proof, f, g, L), step_bound(proof, u, v, M)
    any_step(proof, L + M)
    proof.by(*steps)


@two_slopes.theorem(shows=has_slope(Lambda(y, f(y) - u(y)), Lambda(y, g(y) - v(y)), t))
def has_slope_sub(proof: Proof) -> None:
    """The slope of a difference."""
    steps = step_bound(proof, f, g, L), step_bound(proof, u, v, M)
    any_step(proof, L + M)
    proof.by(*steps)


@theory.theorem(given=[has_slope(f, g, t)], shows=has_slope(Lambda(y, -f(y)), Lambda(y, -g(y)), t))
def has_slope_neg(proof: Proof) -> None:
    """The slope of a negation."""
    step = step_bound(proof, f, g, L)
    any_step(proof, L)
    proof.by(step)


@two_slopes.theorem(shows=has_slope(Lambda(y, f(y) * u(y)), Lambda(y, g(y) * u(y) + f(y) * v(y)), t))
def has_slope_mul(proof: Proof) -> None:
    """The product rule."""
    steps = step_bound(proof, f, g, L), step_bound(proof, u, v, M)
    any_step(proof, 3 * L * M)
    rise_f, rise_u = f(b) - f(a), u(b) - u(a)
    sizes = [(f(a), u(a)), (f(b), u(b)), (g(a), u(a)), (f(a), v(a))]
    proof.by(
        *steps,
        *[_product(first, L, second, M) for first, second in sizes],
        _product(rise_f, L * _H, u(b), M),
        _product(f(a), L, rise_u, M * _H),
        _product(rise_f, L * _H, rise_u, M * _H),
        _product(rise_f - g(a) * _H, L * _H * _H, u(a), M),
        _product(f(a), L, rise_u - v(a) * _H, M * _H * _H),
    )


@theory.theorem(
    given=[within(x, L), within(y, L), within(y - x, S)],
    shows=And(
        within(exp(x), exp(L)),
        within(exp(y), exp(L)),
        within(exp(y) - exp(x), exp(L) * S),
        within(exp(y) - exp(x) - exp(x) * (y - x), exp(L) * S * S),
    ),
)
def exp_step_within(proof: Proof) -> None:
    """A step of the exponential lies between the steps of the tangents at its two ends."""
    sizes = proof.have(
        And(within(exp(x), exp(L)), within(exp(y), exp(L))),
        exp_pos,
        exp_lt_of_lt(y=L),
        exp_lt_of_lt(x=y, y=L),
    )
    proof.by(
        sizes,
        exp_tangent(),
        exp_tangent(x=y, y=x),
        *[_product(exp(end), exp(L), y - x, S) for end in (x, y)],
        _product(exp(y) - exp(x), exp(L) * S, y - x, S),
    )


@theory.theorem(
    given=[within(x, L), within(y, M), N >= 0, And(h == x + y, S == L + M + N)], shows=within(h, S)
)
def add_within(proof: Proof) -> None:
    """Bounds on two terms bound their sum."""


def _by_sum(claim: Term, first: Theorem, second: Theorem, rest: Theorem) -> Theorem:
    (one, its), (other, others), (whole, bound) = (
        each.args[1].args for each in (first.conclusion, second.conclusion, claim)
    )
    rule = add_within(x=one, L=its, y=other, M=others, N=rest.conclusion.args[1], h=whole, S=bound)
    return apply(rule, first, second, rest, conclude(rule.conclusion.args[0].args[3], [], 1))


@theory.theorem(
    given=[has_slope(f, g, t)], shows=has_slope(Lambda(y, exp(f(y))), Lambda(y, exp(f(y)) * g(y)), t)
)
def has_slope_exp(proof: Proof) -> None:
    """The chain rule for the exponential."""
    step, top = step_bound(proof, f, g, L), exp(L)
    any_step(proof, top + top * L + top * L * L)
    known = apply(step, proof.fact(step.conclusion.args[0]))
    start, end, slope, rise, error = (conjunct(known, i) for i in range(5))
    bounds = apply(exp_step_within(x=f(a), y=f(b), S=L * _H), start, end, rise)
    size, last, chord, bend = (conjunct(bounds, i) for i in range(4))
    new_slope = apply(_product(exp(f(a)), top, g(a), L), size, slope)
    new_error = apply(_product(exp(f(a)), top, f(b) - f(a) - g(a) * _H, L * _H * _H), size, error)
    # The solver is slow on these products, so each bound is split into the part that is needed and a rest.
    rests = (top + top * L * L) * _H, top * _H * _H
    signs = proof.derive(And(*[each >= 0 for each in (top * L * L, *rests)]), start, size, only=[a <= b])
    *sizes, rises, errs = proof.goal.args
    found = [proof.derive(And(*sizes), size, last, new_slope, conjunct(signs, 0), start, alone=True)]
    found.append(
        _by_sum(rises, chord, proof.derive(within(real(0), real(0)), alone=True), conjunct(signs, 1))
    )
    found.append(_by_sum(errs, bend, new_error, conjunct(signs, 2)))
    proof.close(lambda: conjoin(*(conjunct(found[0], i) for i in range(3)), *found[1:]))


@theory.theorem(given=[t >= 0, on_every_step(within(f(b) - f(a), L * _H * _H))], shows=f(t) == f(0))
def eq_of_steps_of_second_order(proof: Proof) -> None:
    """If a step of length h changes f by at most L·h², n steps change it by L·t²/n, so not at all."""
    every_step = proof.fact(on_every_step(within(f(b) - f(a), L * _H * _H)))
    proof.contradiction()
    proof.let(S, If(f(t) > f(0), f(t) - f(0), f(0) - f(t)))
    proof.have(L * t * t > 0, at(every_step, 0, t))
    proof.let(m, floor(L * t * t / S) + 1)
    proof.have(And(m > 0, L * t * t < S * m))
    proof.let(h, t / m)
    proof.have(And(h >= 0, m * h == t))
    walked = Implies(n * h <= t, within(f(n * h) - f(0), L * h * h * n))
    with proof.claim(walked, fixing=[n], given=[n >= 0]) as walk:
        _, step = walk.induct(n)
        step.by(
            at(every_step, n * h, (n + 1) * h),
            step.hypothesis,
            step.derive(n * h >= 0),
            step.derive(h >= 0),
            alone=True,
        )
    proof.by(at(walk.qed(), m), depth=0)


def squeezed(rise: Term, mass: Term, weight: Term, spread: Term) -> Term:
    """The rise is the mass times the weight, give or take the mass times the spread."""
    return within(rise - mass * weight, mass * spread)


_SQUEEZE = squeezed(G(b) - G(a), F(b) - F(a), w(a), u(b) - u(a))


@theory.theorem(
    given=[
        t >= 0,
        has_slope(F, f, t),
        has_slope(K, g, t),
        has_slope(w, v, t),
        has_slope(u, z, t),
        ForAll(y, g(y) == f(y) * w(y)),
        on_every_step(_SQUEEZE),
    ],
    shows=G(t) - G(0) == K(t) - K(0),
)
def increase_eq_of_squeeze(proof: Proof) -> None:
    """If G rises by about w times the rise of F, it rises as a function K with slope F′·w does."""
    slope, squeeze = proof.fact(ForAll(y, g(y) == f(y) * w(y))), proof.fact(on_every_step(_SQUEEZE))
    steps = [step_bound(proof, *each) for each in [(F, f, L), (K, g, M), (w, v, N), (u, z, S)]]
    gap, bound = Lambda(y, G(y) - K(y)), L * S + L * N + M
    small = within(gap(b) - gap(a), bound * _H * _H)
    with proof.claim(small, fixing=[a, b], given=[a >= 0, a <= b, b <= t]) as step:
        of_F, of_K, of_w, of_u = (split(step.use(each)) for each in steps)
        bounds = [*of_F[6:], *of_K[8:], *of_w[:2], *of_u[6:8]]
        slope_at_start = congruence(g(a) * _H, [at(slope, a), reflexive(_H)])
        step.by(
            *bounds,
            slope_at_start,
            step.use(at(squeeze, a, b)),
            _product(F(b) - F(a), L * _H, u(b) - u(a), S * _H),
            _product(F(b) - F(a) - f(a) * _H, L * _H * _H, w(a), N),
            alone=True,
        )
    proof.by(proof.use(eq_of_steps_of_second_order, f=gap), alone=True)


_RULES: dict[object, Lemma] = {
    kernel.ADD: has_slope_add,
    kernel.SUB: has_slope_sub,
    kernel.MUL: has_slope_mul,
    kernel.NEG: has_slope_neg,
    kernel.EXP: has_slope_exp,
}


def slope_of(function: Term) -> Theorem:
    """⊢ has_slope(function, its derivative, t), for a formula in +, −, · and exp.

    >>> slope_of(Lambda(y, exp(c * y))).conclusion.args[1](y)
    e^(c·y)·(0·y + c·1)
    """
    point = fresh(REAL)
    body, varying = function(point), {point}
    for part in kernel.subterms(body):
        if not varying.isdisjoint(part.args):
            varying.add(part)
    found: dict[Term, Theorem] = {}
    for part in kernel.subterms(body, children=lambda term: term.args if term in varying else ()):
        if part not in varying:
            found[part] = has_slope_const(c=part)
        elif part is point:
            found[part] = has_slope_id.theorem
        elif part.head in _RULES:
            inner = [found[arg] for arg in part.args]
            functions = [each for theorem in inner for each in theorem.conclusion.args[:2]]
            found[part] = apply(_RULES[part.head](**dict(zip("fguv", functions, strict=False))), *inner)
        else:
            raise kernel.KernelError(f"there is no rule for the slope of {part}")
    return found[body]
