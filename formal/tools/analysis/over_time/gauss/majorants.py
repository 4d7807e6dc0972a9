"""What is proved of a formula in t from its structure: its continuity, its expansion and its tail."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from formal import kernel as k
from formal.algebra.rational_functions import dependent_parts
from formal.kernel import Term, Theorem
from formal.tactics import Lambda, Lemma, Proof, Vars, derived, exp, ln, real
from formal.tactics.resolution import forward
from formal.tools.analysis.expressions import t
from formal.tools.analysis.over_time.conditions import assuming
from formal.tools.analysis.over_time.shared import NoTheorem
from theories.analysis import expansions, special_slopes, tails
from theories.foundations.calculus import continuity
from theories.foundations.calculus.gamma import gamma_cdf, gamma_fn, gamma_fn_pos
from theories.foundations.calculus.normal import normal_cdf
from theories.foundations.calculus.tactics import continuity_on

CENTRE, RADIUS, END = Vars("centre radius far_time", k.REAL)
ORDER = k.Var("order", k.INT)
_ONE = real(1)
_UNKNOWN = "a part's formula is not built from the usual laws, exp and log"

_Whole = Callable[[Term], Theorem | None]


def _by_structure(formula: Term, whole: _Whole, joined: Callable[[Term, list[Theorem]], Theorem]) -> Theorem:
    """`whole` gives the theorem of a part that is not taken apart, and `joined` that of any other."""
    done: dict[Term, Theorem] = {}

    def operands(part: Term) -> Sequence[Term]:
        if found := whole(part):
            done[part] = found
        return () if found else part.args

    for part in k.subterms(formula, children=operands):
        if part not in done:
            done[part] = joined(part, [done[each] for each in part.args])
    return done[formula]


def _fitted(lemma: Lemma, part: Term, **values: Term) -> Theorem | None:
    """The lemma, if the function of which it speaks is this part for some constants."""
    pending, found = [(lemma.shows.args[0](t), part)], dict[str, Term]()
    while pending:
        pattern, term = pending.pop()
        if pattern.head == "var" and pattern is not t:
            if t in k.free_variables(term) or found.setdefault(pattern.data, term) is not term:
                return None
        elif pattern.head is not term.head or (not pattern.args and pattern is not term):
            return None
        else:
            pending += zip(pattern.args, term.args, strict=True)
    return assuming(lemma, **found, **values)


def _positive(divisor: Term) -> Theorem:
    if t in k.free_variables(divisor):
        raise NoTheorem(_UNKNOWN)
    if divisor.head is k.MUL and divisor.args[1].head is gamma_fn:
        rule = derived.evident(derived.chain(CENTRE > 0, RADIUS > 0, CENTRE * RADIUS > 0))
        factors = dict(zip((CENTRE, RADIUS), divisor.args, strict=True))
        return derived.apply(k.instantiate(rule, factors), *map(_positive, divisor.args))
    return assuming(gamma_fn_pos, r=divisor.args[0]) if divisor.head is gamma_fn else k.assume(divisor > 0)


_CONTINUOUS = {
    k.ADD: continuity.continuous_on_add,
    k.SUB: continuity.continuous_on_sub,
    k.MUL: continuity.continuous_on_mul,
}
_LAWS = (
    tails.continuous_decay,
    tails.continuous_weibull,
    tails.continuous_gamma_law,
    tails.continuous_lognormal,
    tails.continuous_shifted_weibull,
)


@lru_cache(maxsize=8)
def continuous(formula: Term) -> Theorem:
    """⊢ the formula is continuous from 0 to `END`.

    >>> continuous(1 - exp(-(2 * t))).conclusion
    continuous_on(x ↦ 1 − e^(−2·x), 0, far_time)
    """
    varying = dependent_parts(formula, t)

    def whole(part: Term) -> Theorem | None:
        if part not in varying:
            return continuity.continuous_on_const(c=part, a=0, b=END)
        if part.head in _CONTINUOUS:
            return None
        known = next(filter(None, (_fitted(law, part, b=END) for law in _LAWS)), None)
        return known or continuity_on(Proof(k.TRUE), Lambda(t, part), 0, END)

    return _by_structure(formula, whole, lambda part, below: forward(_CONTINUOUS[part.head], *below))  # type: ignore[index]


_EXPANDS = {
    k.ADD: expansions.expands_add,
    k.SUB: expansions.expands_sub,
    k.MUL: expansions.expands_mul,
    k.NEG: expansions.expands_neg,
}


def _expansion(formula: Term, centre: Term, radius: Theorem) -> Theorem:
    """Around this centre. `radius` is the theorem that the radius is not negative."""
    varying, natural = dependent_parts(formula, t), k.assume(ORDER >= 0)

    def whole(part: Term) -> Theorem | None:
        if part not in varying:
            return forward(expansions.expands_const, natural, radius, c=centre, y=part)
        return forward(expansions.expands_id, natural, radius, c=centre) if part is t else None

    def joined(part: Term, below: list[Theorem]) -> Theorem:
        if part.head is k.MUL and part.args[0] not in varying:
            return forward(expansions.expands_scale, below[1], a=part.args[0])
        if part.head in _EXPANDS:
            return forward(_EXPANDS[part.head], *below)
        if part.head is k.DIV:
            return forward(expansions.expands_div, below[0], _positive(part.args[1]))
        inner = below[-1]
        spread = derived.conjunct(forward(expansions.series_of_expands, inner), 0)
        return forward(expansions.expands_comp, inner, _outer(part, inner.conclusion.args[0](centre), spread))

    return _by_structure(formula, whole, joined)


def _outer(part: Term, centre: Term, radius: Theorem) -> Theorem:
    """The expansion of the function at the head of this part."""
    natural, r = k.assume(ORDER >= 0), radius.conclusion.args[1]
    if part.head is exp:
        return forward(expansions.expands_exp, natural, radius, c=centre)
    if part.head is ln:
        return forward(expansions.expands_ln, natural, radius, k.assume(r < centre))
    within = t >= centre - r
    if part.head is normal_cdf:
        slope = special_slopes.derivative_normal_cdf_by_exp(z=t)
    elif part.head is gamma_cdf:
        rule = derived.evident(derived.chain(RADIUS < CENTRE, t >= CENTRE - RADIUS, t > 0))
        begun = derived.apply(
            k.instantiate(rule, {RADIUS: r, CENTRE: centre}), k.assume(r < centre), k.assume(within)
        )
        slope = assuming(special_slopes.derivative_gamma_cdf_by_exp, begun, r=part.args[0], t=t)
    else:
        raise NoTheorem(_UNKNOWN)
    function, _, density = slope.conclusion.args
    known = _expansion(density, centre, radius)
    values = dict(zip("fcrnu", known.conclusion.args, strict=True))
    slopes = k.generalise(t, k.discharge(within, slope))
    return assuming(expansions.expands_of_derivative, known, slopes, G=function, **values)


@lru_cache(maxsize=8)
def expansion(formula: Term) -> Theorem:
    """⊢ how far a formula without cases varies around `CENTRE`, in units of `RADIUS`.

    >>> expansion(exp(t)).conclusion.args[-1]
    radius·e^(centre + 1.125·radius)
    """
    return _expansion(formula, CENTRE, k.assume(RADIUS >= 0))


@cache
def _steep(part: Term) -> Theorem:
    """⊢ how fast the part rises from `END` on."""
    if part is t:
        return assuming(tails.steep_id, b=END)
    logarithms = tails.steep_ln_time, tails.steep_ln_scaled, tails.steep_ln_shifted
    if found := next(filter(None, (_fitted(each, part, b=END) for each in logarithms)), None):
        return found
    if part.head is exp:
        return forward(tails.steep_exp, _steep(part.args[0]))
    if part.head is k.MUL and not k.free_variables(factor := part.args[0]):
        return forward(tails.steep_scale, _steep(part.args[1]), k.assume(factor >= 0))
    if part.head is k.SUB and not k.free_variables(part.args[1]):
        return forward(tails.steep_shift, _steep(part.args[0]), a=part.args[1])
    if part.head is k.DIV:
        return forward(tails.steep_div, _steep(part.args[0]), _positive(part.args[1]))
    raise NoTheorem(_UNKNOWN)


def _of_steep(lemma: Lemma, part: Term, power: int) -> Theorem:
    known = _steep(part)
    return assuming(lemma, known, q=real(power), **dict(zip("fbm", known.conclusion.args, strict=True)))


def _degree(formula: Term) -> int:
    """Its degree as a polynomial in t, whose coefficients may be exponentials."""
    degree: dict[Term, int] = {}
    for part in k.subterms(formula):
        below = [degree[each] for each in part.args if part.head in (*_EXPANDS, k.DIV)]
        degree[part] = int(part is t) + (sum(below) if part.head is k.MUL else max(below, default=0))
    return degree[formula]


def _power_of(bound: Theorem) -> int:
    return int(bound.conclusion.args[3].data)


def _slower(bound: Theorem, power: int) -> Theorem:
    if _power_of(bound) == power:
        return bound
    return forward(tails.falls_slower, bound, k.assume(real(_power_of(bound)) <= power))


def tail(formula: Term, holds: Callable[[Theorem], bool]) -> Theorem | None:
    """⊢ from `END` on, the formula falls as 1/t² does; or None.

    `holds` tells whether a theorem's conditions are met. A part that has not begun to fall is only bounded.

    >>> tail(exp(-(3 * t)), lambda _: True).conclusion
    falls(x ↦ e^(−3·x), far_time, e^(−3·far_time), −2)
    """
    varying, fast, late = dependent_parts(formula, t), -2 - _degree(formula), k.assume(END > 0)

    def survival(part: Term) -> Theorem | None:
        if part.head is exp and part.args[0].head is k.NEG:
            return _of_steep(tails.falls_exp, part.args[0].args[0], fast)
        if part.head is k.SUB and part.args[0] is _ONE and part.args[1].head is normal_cdf:
            return _of_steep(tails.falls_normal, part.args[1].args[0], fast)
        return _fitted(tails.falls_gamma, part, b=END, q=real(fast))

    def whole(part: Term) -> Theorem | None:
        if part not in varying:
            return forward(tails.falls_const, late, y=part)
        if part is t:
            return forward(tails.falls_id, late)
        if (found := survival(part)) and holds(found):
            return found
        if found and part.head is exp:
            return _of_steep(tails.falls_exp, part.args[0].args[0], 0)
        if part.head is normal_cdf:
            return assuming(tails.falls_normal_cdf, b=END, f=Lambda(t, part.args[0]))
        if part.head is gamma_cdf:
            return assuming(tails.falls_gamma_cdf, b=END, r=part.args[0], f=Lambda(t, part.args[1]))
        inner = part.args[-1]
        if part.head is inner.head is k.SUB and part.args[0] is inner.args[0] is _ONE:
            return forward(tails.falls_complement_twice, _by_structure(inner.args[1], whole, joined))
        return None

    def joined(part: Term, below: list[Theorem]) -> Theorem:
        powers = list(map(_power_of, below))
        if part.head in (k.ADD, k.SUB):
            lemma = tails.falls_add if part.head is k.ADD else tails.falls_sub
            return forward(lemma, *[_slower(each, max(powers)) for each in below])
        if part.head is k.MUL:
            return forward(
                tails.falls_mul, *below, k.assume(real(sum(powers)) == real(powers[0]) + powers[1])
            )
        if part.head is k.NEG:
            return forward(tails.falls_neg, *below)
        if part.head is k.DIV:
            return forward(tails.falls_div, below[0], _positive(part.args[1]))
        raise NoTheorem(_UNKNOWN)

    found = _by_structure(formula, whole, joined)
    return _slower(found, -2) if _power_of(found) <= -2 else None
