"""Where the availability formula comes from, and why a finite list of cycles cannot give it.

The paper assumes Equation 1 and does not derive it. The chapter on endless cycles derives it from the law of
a component. It is also the one solution of the two-state equation A′ = −λ·A + μ·(1 − A) with A(0) = 1.

Main results: `two_state_solution`, `availability_of_two_state`, `one_cycle_misses_the_formula`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from formal.tactics import derived
from theories.availability import exponential
from theories.availability.cycles import D, T, avail_event, finite_cycles, first_avail_event
from theories.availability.cycles import mem_up_of_finite_cycles, union_avail_events, up
from theories.availability.exponential import RATE_FORMULAS, inst_avail, m, positive_rates
from theories.availability.renewal import availability_of_exp_cycles
from theories.foundations.calculus.continuity import continuous_on_of_ends
from theories.foundations.calculus.definitions import antiderivative, continuous_at, f, from_left, from_right
from theories.foundations.calculus.definitions import has_derivative, tends_to
from theories.foundations.calculus.integrals import eq_of_derivative_zero
from theories.foundations.calculus.tactics import continuity, continuity_on, differentiate, exp_identity
from theories.foundations.calculus.tactics import take_limit

theory = Theory("The two-state equation", uses=[exponential.theory])

E4 = Erratum(
    "E4",
    printed="A component is a finite list of cycles, and is assumed to have the availability of Equation 1, "
    "μ/(λ+μ) + λ/(λ+μ)·e^(−(λ+μ)t).",
    fault="After its last cycle a component stays down, so with exponential up and repair times its "
    "availability tends to 0. With one cycle and λ = μ = 1 it is e^(−t), against (1 + e^(−2t))/2. The "
    "assumption is not contradictory, as a time may be infinite, but no real repairable component meets it.",
    correction="Infinitely many cycles. If their up times and repair times are independent and exponential, "
    "Equation 1 is a theorem. The equation does not imply the cycles: it also holds of a single up "
    "time that is ∞ with probability μ/(λ+μ), and otherwise exponential with the rate λ+μ.",
    origin="The paper and the authors' script.",
)

_total = FST(m) + SND(m)
nonzero_total_rate = theory.section(_total != 0)


def _flow(availability: Term) -> Term:
    return SND(m) * (1 - availability) - FST(m) * availability


def solves_two_state(availability: Term) -> list[Term]:
    """A(0) = 1, A is continuous there from the right, and A′ = −λ·A + μ·(1 − A) afterwards."""
    return [
        availability(0) == 1,
        tends_to(availability, from_right(0), 1),
        ForAll(x, Implies(x > 0, has_derivative(availability, x, _flow(availability(x))))),
    ]


_steady = SND(m) / _total
_gap = Lambda(x, (f(x) - _steady) * exp(_total * x))


@nonzero_total_rate.theorem(
    given=[has_derivative(f, x, _flow(f(x)))], shows=And(continuous_at(f, x), has_derivative(_gap, x, 0))
)
def scaled_gap_is_flat(proof: Proof) -> None:
    """Where the equation holds, the gap to the steady state, scaled by e^((λ+μ)t), does not change."""
    proof.by(continuity(proof, f, x), differentiate(proof, _gap, x, equals=0), depth=0, alone=True)


@nonzero_total_rate.theorem(given=[t >= 0, *solves_two_state(f)], shows=f(t) == inst_avail(m, t))
def two_state_solution(proof: Proof) -> None:
    """The equation has one solution, since the scaled gap keeps the value that it has at 0."""
    at_start, later = proof.cases(t == 0)
    at_start.by(*RATE_FORMULAS, exp_zero)
    slope = later.derive(solves_two_state(f)[-1])
    with later.claim(scaled_gap_is_flat.shows, fixing=[x], given=[x > 0]) as inside:
        inside.use(at(slope, x))
        inside.use(scaled_gap_is_flat)
    later.use(at(slope, t))
    take_limit(later, f, from_left(t))
    later.use(continuous_on_of_ends, a=0)
    continuity_on(later, _gap, 0, t)
    with later.claim(has_derivative(_gap, x, 0), fixing=[x], given=[x > 0, x < t]) as flat:
        flat.by(at(inside.qed(), x), depth=0)
    constant = later.use(later.rewritten(eq_of_derivative_zero(G=_gap, a=0, b=t), antiderivative))
    solved = exp_identity(later, f(t), _steady + _gap(t) * exp(-(_total * t)))
    at_zero = later.derive(f(0) == 1), later.derive(exp(_total * 0) == 1, exp_zero, alone=True)
    closed = derived.transitive(solved, later.equation(solved.conclusion.args[1], constant, *at_zero))
    later.by_algebra(closed, *RATE_FORMULAS)


@nonzero_total_rate.theorem(
    given=[t >= 0, *solves_two_state(Lambda(t, prob(p, up)))], shows=prob(p, up) == inst_avail(m, t)
)
def availability_of_two_state(proof: Proof) -> None:
    """A component whose availability solves the two-state equation has that of Equation 1."""
    proof.use(two_state_solution)


_one_cycle = finite_cycles([pair(T, D)])


@theory.theorem(given=[t >= 0], shows=union_avail_events(p, _one_cycle, t) == compl(p, fail_event(p, T, t)))
def up_of_one_cycle(proof: Proof) -> None:
    """With a single cycle, a component is up until it first fails."""
    proof.suffices(
        union_avail_events(p, _one_cycle, t) == avail_event(p, _one_cycle, 0, t),
        first_avail_event(X=_one_cycle),
        FST(_one_cycle(0)),
    )
    proof.ext(omega)
    proof.by(mem_up_of_finite_cycles)


@theory.refutation(
    given=[
        prob_space(p),
        t >= 0,
        positive_rates(m),
        *[
            And(random_variable(p, time), exp_dist(p, time, rate))
            for time, rate in ((T, FST(m)), (D, SND(m)))
        ],
        ForAll([x, y], indep(p, fail_event(p, T, x), fail_event(p, D, y))),
    ],
    printed=prob(p, union_avail_events(p, _one_cycle, t)) == inst_avail(m, t),
    at={m: pair(real(1), real(1)), t: 1},
)
def one_cycle_misses_the_formula(proof: Proof) -> None:
    """One exponential cycle at the rates (1, 1) is up at t = 1 with probability 0.368, not 0.568."""
    one, failed = real(1), fail_event(p, T, 1)
    survives = proof.have(
        prob(p, union_avail_events(p, _one_cycle, 1)) == exp(-(one * one)),
        up_of_one_cycle,
        prob_compl(A=failed),
        prob_fail_of_exp_dist,
    )
    proof.rewrite(survives, *RATE_FORMULAS)
    proof.by_numerics()


theory.result(
    "avail.eq1",
    availability_of_exp_cycles,
    counterexample=one_cycle_misses_the_formula,
    added_hypothesis="infinitely many cycles",
    erratum=E4,
)
