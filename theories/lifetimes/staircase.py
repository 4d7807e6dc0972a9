"""Staircases that rise to x².

The n-th staircase rounds x down to a multiple of 1/2ⁿ and squares it, and is level from x = n on.
That last level may be any `tail` that rises and stays within n²; the paper's is n.

Main definitions: `round_down`, `staircase`.
Main results: `staircase_mono`, `staircase_le_square`, `staircase_converges`.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Equations 2 to 4.
"""

from theories.prelude import *
from theories.foundations.calculus.sequences import converges_const, converges_inverse, converges_squeeze
from theories.foundations.calculus.sequences import converges_sub
from theories.foundations.inequalities import quotient_le_iff, quotient_le_of_larger_divisor
from theories.foundations.inequalities import quotient_le_quotient, scaled_le, squares_near
from theories.foundations.numbers import SEQUENCE
from theories.lifetimes.square_sums import two_to, two_to_gt

theory = Theory("Staircases beneath the square")

tail = Var("tail", SEQUENCE)
PRINTED_TAIL, SQUARED_TAIL = Lambda(n, to_real(n)), Lambda(n, to_real(n) ** 2)

round_down = theory.definition(
    "round_down", [n, x], floor(two_to(n) * x) / two_to(n), "The last multiple of 1/2ⁿ up to x.", opaque=True
)
staircase_with = theory.definition(
    "staircase_with",
    [tail, n, x],
    If(x < 0, 0, If(x < n, round_down(n, x) ** 2, tail(n))),
    "The n-th staircase beneath x², with the given level from x = n on; 0 for a negative x.",
)
staircase = theory.definition(
    "staircase",
    [n, x],
    staircase_with(PRINTED_TAIL, n, x),
    "The paper's staircase gₙ(x), which ends at level n.",
)


def admissible(levels: Term) -> Term:
    """The levels of the last step rise from 0 or more, and stay within n²."""
    return ForAll(n, Implies(n >= 0, And(levels(n) >= 0, levels(n) <= levels(n + 1), levels(n) <= n**2)))


natural = theory.section(n >= 0)


@natural.theorem(shows=And(i / two_to(n) <= x, x < (i + 1) / two_to(n)) == (i == floor(two_to(n) * x)))
def step_iff_floor(proof: Proof) -> None:
    """Each number lies under exactly one step."""
    proof.by(two_to_gt, quotient_le_iff, quotient_le_iff(d=two_to(n), r=i + 1))


@natural.theorem(shows=And(round_down(n, x) <= x, x < round_down(n, x) + 1 / two_to(n)))
def round_down_near(proof: Proof) -> None:
    """Rounding down loses less than one step."""
    index = floor(two_to(n) * x)
    proof.use(two_to_gt)
    proof.identity((index + 1) / two_to(n), index / two_to(n) + 1 / two_to(n))
    proof.by(round_down, step_iff_floor(i=index))


@natural.theorem(given=[r == i / two_to(n), r <= x], shows=r <= round_down(n, x))
def le_round_down(proof: Proof) -> None:
    """Rounding down does not pass a multiple of the step."""
    proof.use(two_to_gt)
    proof.have(i <= floor(two_to(n) * x), quotient_le_iff)
    proof.by(round_down, quotient_le_quotient(d=two_to(n), r=i, x=floor(two_to(n) * x)))


@natural.theorem(given=[i <= x], shows=i <= round_down(n, x))
def whole_le_round_down(proof: Proof) -> None:
    """Rounding down does not pass a whole number."""
    proof.use(two_to_gt)
    proof.identity(to_real(i), i * two_to(n) / two_to(n))
    proof.use(le_round_down)


@natural.theorem(shows=round_down(n, x) <= round_down(n + 1, x))
def round_down_mono(proof: Proof) -> None:
    """Finer steps lose less."""
    index = floor(two_to(n) * x)
    proof.use(two_to_gt)
    proof.identity(round_down(n, x), 2 * index / two_to(n + 1), round_down, two_to)
    proof.use(le_round_down, round_down_near())


@theory.theorem(
    given=[admissible(tail), n >= 0, x >= 0],
    shows=And(
        staircase_with(tail, n, x) >= 0,
        staircase_with(tail, n, x) <= staircase_with(tail, n + 1, x),
        staircase_with(tail, n, x) <= x**2,
    ),
)
def staircase_with_rises(proof: Proof) -> None:
    """Each staircase lies between 0 and the next, and below x²."""
    coarse, fine = round_down(n, x), round_down(n + 1, x)
    order = [
        whole_le_round_down(i=0),
        whole_le_round_down(n=n + 1, i=n),
        round_down_near(),
        round_down_mono(),
    ]
    squares = [squares_near(r=low, x=high) for low in (coarse, to_real(n)) for high in (fine, x)]
    proof.have(n**2 == to_real(n) ** 2, alone=True)
    proof.by(at(proof.fact(admissible(tail)), n), *order, *squares)


@theory.theorem(given=[x >= 0, x < n], shows=x**2 - staircase_with(tail, n, x) <= 2 * x / two_to(n))
def staircase_with_gap(proof: Proof) -> None:
    """Before its last step, the n-th staircase is within 2x/2ⁿ of x²."""
    proof.use(round_down_near)
    proof.use(squares_near(r=round_down(n, x)), whole_le_round_down(i=0))
    proof.use(two_to_gt)
    proof.identity(2 * x / two_to(n), 2 * x * (1 / two_to(n)))
    proof.use(scaled_le(d=2 * x, r=x - round_down(n, x), x=1 / two_to(n)))


@theory.theorem(
    given=[admissible(tail), x >= 0], shows=converges(Lambda(n, staircase_with(tail, n, x)), x**2)
)
def staircase_with_converges(proof: Proof) -> None:
    """The staircases tend to x²."""
    square, error, stairs = Lambda(n, x**2), Lambda(n, 2 * x / n), Lambda(n, staircase_with(tail, n, x))
    proof.use(converges_const(c=x**2))
    proof.use(converges_sub, converges_inverse(c=2 * x), s=square)
    proof.have(converges(Lambda(n, x**2 - error(n)), x**2))
    with proof.claim(
        And(x**2 - error(n) <= stairs(n), stairs(n) <= x**2), fixing=[n], given=[n >= floor(x) + 1]
    ) as block:
        block.use(staircase_with_rises)
        block.use(staircase_with_gap)
        block.use(quotient_le_of_larger_divisor(x=2 * x, r=n, d=two_to(n)), two_to_gt)
    proof.use(converges_squeeze, u=square)


@theory.theorem(shows=And(admissible(PRINTED_TAIL), admissible(SQUARED_TAIL)))
def tails_admissible(proof: Proof) -> None:
    """Both n and n² will do as the level of the last step."""


@natural.theorem(given=[x >= 0], shows=staircase(n, x) <= staircase(n + 1, x), paper="life.eq2")
def staircase_mono(proof: Proof) -> None:
    """The paper's staircases rise."""
    proof.rewrite(staircase)
    proof.use(staircase_with_rises, tails_admissible())


@natural.theorem(given=[x >= 0], shows=staircase(n, x) <= x**2, paper="life.eq3")
def staircase_le_square(proof: Proof) -> None:
    """The paper's staircases stay below x²."""
    proof.rewrite(staircase)
    proof.use(staircase_with_rises, tails_admissible())


@theory.theorem(
    given=[x >= 0],
    shows=And(
        converges(Lambda(n, staircase(n, x)), x**2),
        ForAll(n, Implies(n > x, x**2 - staircase(n, x) <= 2 * x / two_to(n))),
    ),
    paper="life.eq4",
)
def staircase_converges(proof: Proof) -> None:
    """The paper's staircases tend to x², and the gap halves with each n beyond x."""
    proof.rewrite(staircase)
    limit, gap = proof.parts()
    limit.use(staircase_with_converges, tails_admissible())
    gap.fix(n)
    gap.by(staircase_with_gap)
