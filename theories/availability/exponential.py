"""A component with constant rates of failure and repair: its availability at a time t.

A pair of rates is (λ, μ) = (1/MTTF, 1/MTTR). As in the paper, `inst_avail_exp` *assumes* the formula
μ/(λ+μ) + λ/(λ+μ)·e^(−(λ+μ)t) at t = 0, 1, 2, …, and `avail_exp_at` assumes it at one real time. The chapter
on endless cycles derives it.

Main definitions: `steady_state_avail`, `inst_avail`, `avail_exp_at`, `inst_avail_exp`.
Main results: `prob_down_of_avail_exp_at`, `inst_unavail_exp_iff`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from theories.availability import cycles
from theories.availability.cycles import X, down, up

theory = Theory("Constant rates of failure and repair", uses=[cycles.theory])
space = theory.section(prob_space(p), variables=[X])

RATES = Pair(REAL, REAL)
m = Var("m", RATES)
_total = FST(m) + SND(m)
nonzero_total_rate = space.section(_total != 0)

positive_rates = theory.definition(
    "positive_rates", [m], And(FST(m) > 0, SND(m) > 0), "The failure rate and the repair rate are positive."
)
steady_state_avail = theory.definition(
    "steady_state_avail", [m], SND(m) / _total, "The long-run availability μ/(λ+μ).", opaque=True
)
steady_state_unavail = theory.definition(
    "steady_state_unavail", [m], FST(m) / _total, "The long-run unavailability λ/(λ+μ).", opaque=True
)
_transient = steady_state_unavail(m) * exp(-(_total * t))
inst_avail = theory.definition(
    "inst_avail",
    [m, t],
    steady_state_avail(m) + _transient,
    "The availability at time t of a component that starts up (the paper's Equation 1).",
    opaque=True,
)
inst_unavail = theory.definition(
    "inst_unavail",
    [m, t],
    steady_state_unavail(m) - _transient,
    "Its unavailability at time t (the paper's Equation 7).",
    opaque=True,
)
#: The definitions to name when a proof needs the formulas themselves.
RATE_FORMULAS = (inst_avail, inst_unavail, steady_state_avail, steady_state_unavail)

avail_exp_at = theory.definition(
    "avail_exp_at",
    [p, X, m, t],
    And(is_event(up), prob(p, up) == inst_avail(m, t)),
    "At time t, being up is an event and has the probability that the rates give.",
)
unavail_exp_at = theory.definition(
    "unavail_exp_at",
    [p, X, m, t],
    And(is_event(down), prob(p, down) == inst_unavail(m, t)),
    "At time t, being down is an event and has the probability that the rates give.",
)
inst_avail_exp = theory.definition(
    "inst_avail_exp",
    [p, X, m],
    ForAll(n, Implies(n >= 0, avail_exp_at(p, X, m, to_real(n)))),
    "The component has the availability of its rates at t = 0, 1, 2, …",
)
inst_unavail_exp = theory.definition(
    "inst_unavail_exp",
    [p, X, m],
    ForAll(n, Implies(n >= 0, unavail_exp_at(p, X, m, to_real(n)))),
    "The component has the unavailability of its rates at t = 0, 1, 2, …",
)


@theory.theorem(given=[_total != 0], shows=steady_state_unavail(m) == 1 - steady_state_avail(m))
def steady_state_unavail_eq(proof: Proof) -> None:
    """The two long-run shares add up to 1."""
    proof.by(*RATE_FORMULAS)


@theory.theorem(given=[_total != 0], shows=inst_unavail(m, t) == 1 - inst_avail(m, t))
def inst_unavail_eq(proof: Proof) -> None:
    """So do the two formulas at any time."""
    proof.by(inst_avail, inst_unavail, steady_state_unavail_eq)


@theory.theorem(
    given=[inst_avail_exp(p, X, m), n >= 0],
    shows=avail_exp_at(p, X, m, to_real(n)),
)
def avail_exp_at_of_inst_avail_exp(proof: Proof) -> None:
    """The assumption, at one whole time."""
    proof.by(at(proof.unfolded(inst_avail_exp(p, X, m)), n))


@nonzero_total_rate.theorem(shows=unavail_exp_at(p, X, m, t) == avail_exp_at(p, X, m, t))
def unavail_exp_at_iff(proof: Proof) -> None:
    """To assume the one formula at a time is to assume the other."""
    proof.have(compl(p, down) == up)
    proof.by(inst_unavail_eq, prob_compl, is_event(compl(p, down)))


@nonzero_total_rate.theorem(
    given=[avail_exp_at(p, X, m, t)], shows=And(is_event(down), prob(p, down) == inst_unavail(m, t))
)
def prob_down_of_avail_exp_at(proof: Proof) -> None:
    """The component is down at t with probability λ/(λ+μ) − λ/(λ+μ)·e^(−(λ+μ)t)."""
    proof.by(unavail_exp_at_iff)


@nonzero_total_rate.theorem(shows=inst_unavail_exp(p, X, m) == inst_avail_exp(p, X, m))
def inst_unavail_exp_iff(proof: Proof) -> None:
    """The paper's two assumptions, for block diagrams and for fault trees, are the same."""
    proof.rewrite(inst_unavail_exp, inst_avail_exp, unavail_exp_at_iff)


@space.theorem(
    given=[positive_rates(m), avail_exp_at(p, X, m, t)],
    shows=And(
        is_event(up), is_event(down), prob(p, up) == inst_avail(m, t), prob(p, down) == inst_unavail(m, t)
    ),
)
def shares_of_avail_exp_at(proof: Proof) -> None:
    """Both events and both probabilities, for positive rates."""
    proof.by(prob_down_of_avail_exp_at)


theory.result("avail.eq7", prob_down_of_avail_exp_at, inst_unavail_exp_iff)
