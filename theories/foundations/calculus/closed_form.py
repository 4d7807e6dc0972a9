"""A reliability in closed form, and its integral: the mean time to failure.

Both start from a term R in the time, and from conditions on its parameters. Untrusted algebra expands R
into a sum of terms c·tᵏ·e^(−a·t); the kernel checks the expansion, and integrates it term by term.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from formal import kernel as k
from formal.frozen import frozen
from formal.tactics import Proof, ProofError, Term, Theorem, Vars, derived, recalling
from formal.tactics.automation import rules_of
from formal.tactics.rewriting import Rewriter
from formal.tactics.syntax import fresh, replace
from theories.foundations.calculus.exp_algebra import exp_equation
from formal.algebra.exp_polynomials import MAX_TERMS, ExpPolynomial, Summand
from theories.foundations.calculus.improper import exp_integral, gamma_integral
from theories.foundations.calculus.improper import has_infinite_integral_add_const
from theories.foundations.calculus.improper import has_integral_to_infinity_add
from theories.foundations.calculus.improper import has_integral_to_infinity_scale
from theories.foundations.calculus.improper import has_integral_to_infinity_zero
from formal.algebra.rational_functions import Field, NoNormalForm, signed_sum
from theories.foundations.calculus.small_expansions import MOST_TERMS, small_expansion
from theories.foundations.calculus.steps import by_ring, equal_functions, restate, rewritten, side_condition
from theories.foundations.early_definitions import factorial
from theories.foundations.numbers import power

__all__ = ["ClosedForm", "expand", "mttf"]

#: A mean with parameters is put over one denominator only if it has at most so many terms, before and after.
MAX_COMBINED = 8
_c, _r, _x = Vars("c r x", k.REAL)


@frozen(eq=False)
class ClosedForm:
    """A result and its theorem, whose hypotheses are the `conditions`. An infinite mean has no `term`."""

    term: Term | None
    theorem: Theorem
    conditions: tuple[Term, ...]


def _begin(time: Term, given: Sequence[Term]) -> Proof:
    proof = Proof(k.TRUE)
    for condition in given:
        if time not in k.free_variables(condition):
            proof.know(k.assume(condition))
    return proof


def _result(proof: Proof, term: Term | None, theorem: Theorem) -> ClosedForm:
    needed = [each.conclusion for each in proof.known if each.conclusion in theorem.hypotheses]
    return ClosedForm(term, theorem, tuple(dict.fromkeys(needed)))


def expand(
    reliability: Term, time: Term, given: Sequence[Term] = (), most_terms: int = MAX_TERMS
) -> ClosedForm | None:
    """⊢ R = its expansion. None if R is of another kind or too large, or a denominator may be zero.

    >>> from formal.tactics import exp
    >>> a, t = Vars("a t", k.REAL)
    >>> expand(1 - (1 - exp(-a * t)) ** 2, t).term
    2·e^(−a·t) − e^(−2·a·t)
    """
    proof = _begin(time, given)
    with suppress(NoNormalForm, ProofError):
        if len(expansion := _expansion(reliability, time)) <= most_terms:
            term = expansion.term()
            small = small_expansion(term, reliability, time) if len(expansion) <= MOST_TERMS else None
            equation = derived.symmetric(small) if small else exp_equation(proof, reliability, term)
            return _result(proof, term, equation)
    return None


def _expansion(reliability: Term, time: Term) -> ExpPolynomial:
    expansion = ExpPolynomial(reliability, time)
    expansion.require_checkable()
    return expansion


def mttf(reliability: Term, time: Term, given: Sequence[Term] = ()) -> ClosedForm | None:
    """⊢ the integral of R from 0 to ∞ converges to the term, or is infinite.

    None where `expand` gives none, or where R grows. Each rate, and a limit of R other than 0, must be
    positive: where that depends on the parameters and does not follow, it joins the conditions.

    >>> from formal.tactics import exp
    >>> a, t = Vars("a t", k.REAL)
    >>> mean = mttf(1 - (1 - exp(-a * t)) ** 2, t, given=[a > 0])
    >>> mean.term, mean.conditions
    (3/(2·a), (a > 0,))
    >>> mttf((1 + exp(-t)) / 2, t).theorem
    ⊢ ∫_0^∞ (1 + e^(−t))/2 dt = ∞
    """
    proof = _begin(time, given)
    with suppress(NoNormalForm, ProofError):
        summands = _expansion(reliability, time).summands()
        lasting = [each for each in summands if each.rate is None]
        if any(each.degree for each in lasting):
            return None
        parts = [_integral_of(proof, each) for each in summands if each.rate is not None]
        theorem = _sum_of(parts) if parts else has_integral_to_infinity_zero(a=0)
        if lasting:
            theorem = _with_limit(proof, theorem, signed_sum((each.negative, each.size) for each in lasting))
        else:
            theorem = _with_tidy_value(proof, theorem, [each.conclusion.args[2] for each in parts])
        total = theorem.conclusion.args[0](time)
        small = small_expansion(total, reliability, time) if len(summands) <= MOST_TERMS else None
        same = small or exp_equation(proof, total, reliability)
        theorem = restate(theorem, 0, equal_functions(time, same))
        return _result(proof, None if lasting else theorem.conclusion.args[2], theorem)
    return None


@cache
def _moment(degree: int) -> Theorem:
    """r > 0 ⊢ ∫ xᵏ·e^(−rx) dx = k!/rᵏ⁺¹, with the powers and the factorial written out."""
    if not degree:
        return k.modus_ponens(exp_integral(r=_r), k.assume(_r > 0))
    natural = derived.evident(k.to_term(degree) >= 0)
    theorem = derived.apply(gamma_integral(n=degree, r=_r), natural, k.assume(_r > 0))
    integrand, _, value = theorem.conclusion.args
    theorem = restate(theorem, 2, _write_out()(value))
    return restate(theorem, 0, equal_functions(_x, _write_out()(integrand(_x))))


@cache
def _write_out() -> Rewriter:
    """One rewriter for all degrees, since it remembers the lower powers."""
    return Rewriter([*rules_of(power), *rules_of(factorial)], derived.evident)


@cache
def _scaled_moment(degree: int) -> Theorem:
    integrand, start, value = _moment(degree).conclusion.args
    scaled = has_integral_to_infinity_scale(f=integrand, a=start, l=value, c=_c)
    return k.discharge(_r > 0, k.modus_ponens(scaled, _moment(degree)))


def _integral_of(proof: Proof, summand: Summand) -> Theorem:
    assert summand.rate is not None
    size = signed_sum([(summand.negative, summand.size)])
    rule = k.instantiate(_scaled_moment(summand.degree), {_c: size, _r: summand.rate})
    return k.modus_ponens(rule, _required(proof, summand.rate > 0))


def _sum_of(parts: list[Theorem]) -> Theorem:
    """By halves, since each step costs the size of its integrand."""
    if len(parts) == 1:
        return parts[0]
    first, second = _sum_of(parts[: len(parts) // 2]), _sum_of(parts[len(parts) // 2 :])
    (f, a, l), (g, _, m) = first.conclusion.args, second.conclusion.args
    return derived.apply(has_integral_to_infinity_add(f=f, g=g, a=a, l=l, m=m), first, second)


def _with_limit(proof: Proof, theorem: Theorem, limit: Term) -> Theorem:
    """The integral is infinite once the positive limit of R is added to the part that decays."""
    positive = _required(proof, limit > 0)
    f, a, l = theorem.conclusion.args
    return derived.apply(has_infinite_integral_add_const(f=f, a=a, l=l, c=limit), theorem, positive)


def _required(proof: Proof, sign: Term) -> Theorem:
    """Prove a sign, or else make it a condition, unless that would leave the theorem saying nothing."""
    if evident := recalling.calculated(sign):
        return evident
    try:
        return side_condition(proof, sign)
    except ProofError:
        if not k.free_variables(sign) or not _satisfiable(proof, sign):
            raise
        return proof.know(k.assume(sign))


def _satisfiable(proof: Proof, claim: Term) -> bool:
    try:
        k.solve(~claim, proof.known)
    except k.Unproved as unproved:
        return unproved.countermodel is not None
    return False


def _with_tidy_value(proof: Proof, theorem: Theorem, values: list[Term]) -> Theorem:
    """One number or one fraction where that is small, and otherwise a flat sum of simple fractions."""
    total = theorem.conclusion.args[2]
    field = Field(total)
    if not field.atoms:
        with suppress(NoNormalForm, k.KernelError):
            return restate(theorem, 2, k.calculate(total == field.term(field.ratio(total))))
    if len(values) <= MAX_COMBINED or not field.atoms:
        with suppress(NoNormalForm, ProofError):
            if len((ratio := field.ratio(total)).top) <= MAX_COMBINED:
                return restate(theorem, 2, by_ring(proof, total, field.term(ratio)))
    # The ring rule would put all over one denominator, so it gets one value at a time, and then bare names.
    names = {value: fresh(k.REAL) for value in values}
    tidy, signs = {}, {}
    for value in names:
        ratio = field.ratio(value)
        signs[value] = ratio.looks_negative
        tidy[value] = field.term(-ratio if signs[value] else ratio)
    signed = {value: -tidy[value] if signs[value] else tidy[value] for value in names}
    each = rewritten([total], {value: by_ring(proof, value, signed[value]) for value in names})[total]
    shape = replace(total, {value: -name if signs[value] else name for value, name in names.items()})
    flat = recalling.ring(shape, signed_sum((signs[value], names[value]) for value in values))
    flat = k.instantiate(flat, {name: tidy[value] for value, name in names.items()})
    return restate(theorem, 2, derived.transitive(each, flat))
