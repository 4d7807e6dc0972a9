"""Limits in [0, ∞] of sequences that never fall, and how they relate to real limits.

Main results: `rises_to_of_converges`, `converges_of_rises_to`, `rises_to_unique_limit`.
"""

from theories.prelude import *
from theories.foundations import extended_reals
from theories.foundations.calculus.sequences import le_limit_of_increasing, le_of_increasing
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import rises_to, top
from theories.foundations.numbers import N, s

theory = Theory("Rising limits", uses=[extended_reals.theory])


def never_falls(sequence: Term) -> Term:
    """Each term is at most the next."""
    return ForAll(n, Implies(n >= 0, sequence(n) <= sequence(n + 1)))


rising = theory.section(rises_to(s, top))


@rising.theorem(given=[n >= 0], shows=And(s(n) <= s(n + 1), ext_le(Normal(s(n)), top)))
def le_of_rises_to(proof: Proof) -> None:
    """No term of a rising sequence exceeds the next, or the limit."""
    proof.by(at(conjunct(proof.unfolded(rises_to(s, top)), 0), n))


@rising.theorem(given=[ext_lt(Normal(t), top)], shows=Exists(n, And(n >= 0, t < s(n))))
def exists_gt_of_rises_to(proof: Proof) -> None:
    """A rising sequence passes every number below its limit."""
    proof.use(at(conjunct(proof.unfolded(rises_to(s, top)), 1), t))


@theory.theorem(given=[never_falls(s), converges(s, l)], shows=rises_to(s, Normal(l)))
def rises_to_of_converges(proof: Proof) -> None:
    """A sequence that never falls rises to its real limit."""
    rises = proof.fact(never_falls(s))
    proof.rewrite(rises_to)
    below, passes = proof.parts()
    below.fix(i)
    below.by(at(rises, i), le_limit_of_increasing())
    passes.fix(t)
    passes.assume()
    near = And(n >= 0, absolute(s(n) - l) < l - t, absolute(s(n + 1) - l) < l - t)
    passes.obtain(n, near, passes.use(late_terms_near_limit(eps=l - t, m=0)))
    passes.witness(n)


@theory.theorem(given=[rises_to(s, Normal(l))], shows=converges(s, l))
def converges_of_rises_to(proof: Proof) -> None:
    """A sequence that rises to a real number converges to it."""
    with proof.claim(s(n) <= s(n + 1), fixing=[n], given=[n >= 0]) as block:
        block.by(le_of_rises_to(top=Normal(l)))
    proof.rewrite(converges)
    proof.fix(eps)
    proof.assume()
    proof.obtain(N, And(N >= 0, l - eps < s(N)), proof.use(exists_gt_of_rises_to, t=l - eps))
    proof.witness(N)
    proof.fix(n)
    proof.by(le_of_increasing(i=N), le_of_rises_to(top=Normal(l)))


@rising.theorem(given=[converges(s, l)], shows=top == Normal(l))
def rises_to_unique_limit(proof: Proof) -> None:
    """If a rising sequence has a real limit, that is what it rises to."""
    with proof.claim(s(n) <= s(n + 1), fixing=[n], given=[n >= 0]) as block:
        block.by(le_of_rises_to())
    own = proof.use(rises_to_of_converges)
    proof.contradiction()
    above, below = proof.cases(ext_lt(Normal(l), top))
    above.obtain(n, And(n >= 0, l < s(n)), above.use(exists_gt_of_rises_to))
    above.by(le_of_rises_to(top=Normal(l)), own)
    passed = below.use(exists_gt_of_rises_to, le_of_rises_to(n=0), t=real_part(top))
    below.obtain(n, And(n >= 0, real_part(top) < s(n)), passed)
    below.by(le_of_rises_to())
