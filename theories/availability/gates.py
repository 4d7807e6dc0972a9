"""Unavailability fault trees: the gates, over the events that repairable units are down.

Each gate has a theorem for one time t, and the paper's theorem for the limit over t = 0, 1, 2, … The
hypotheses are those of availability block diagrams. Three of the paper's entries exchange availability
and unavailability; each is refuted at the rates (1, 3), and proved as corrected. As for static trees,
the paper's NAND is "none of the first list and all of the second".

Main definitions: `AND_unavail_FT_gate` and its siblings for OR, NOR, NAND, XOR and NOT.
Main results: `and_gate_unavail_converges`, `or_gate_unavail_converges`, `inclusion_exclusion_of_down_events`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from theories.availability import diagrams
from theories.availability.cycles import COMPONENT, union_unavail_events
from theories.availability.diagrams import all_of, by_static_formula, none_of, series_avail_converges
from theories.availability.exponential import RATE_FORMULAS, RATES, inst_avail, inst_unavail, inst_unavail_eq
from theories.availability.exponential import prob_down_of_avail_exp_at, steady_state_avail
from theories.availability.exponential import steady_state_unavail
from theories.availability.systems import System
from theories.availability.units import U, Us, Vs, avail_event_list, exp_units_at, unavail_event_list, unit
from theories.block_diagrams.structures import series_struct
from theories.fault_trees import gates
from theories.fault_trees.gates import AND_FT_gate, NAND_FT_gate, NOR_FT_gate, NOT_FT_gate, OR_FT_gate
from theories.fault_trees.gates import XOR_FT_gate, prob_and_gate_of_indep, prob_nand_gate_of_indep
from theories.fault_trees.gates import prob_nor_gate_of_indep, prob_not_gate, prob_or_gate_of_indep
from theories.fault_trees.gates import prob_xor_gate_of_indep
from theories.fault_trees.inclusion_exclusion import inclusion_exclusion, signed_sum
from theories.foundations.calculus.sequences import converges_unique

theory = Theory("Unavailability fault trees", uses=[diagrams.theory, gates.theory])

(X, Y), (m, r) = Vars("X Y", COMPONENT), Vars("m r", RATES)  # two components, and their pairs of rates

E5 = Erratum(
    "E5",
    printed="Theorem 6 feeds the AND gate with the events that the units are up, and gives ∏λ/(λ+μ) as its "
    "limit. Definition 9, the solar array's tree, is fed in the same way.",
    fault="That product belongs to the events that they are down. For one unit with the rates (1, 3), the "
    "printed gate tends to 3/4 and the formula gives 1/4.",
    correction="Feed the gates with the events that the units are down.",
    origin="The paper's text; the gates in the authors' script do take the down events.",
)
E6 = Erratum(
    "E6",
    printed="The formula column of Table 2 gives each negated input of the NAND gate the factor 1 − μ/(λ+μ).",
    fault="A negated input is a unit that is up. With one unit in each list, both with the rates (1, 3), the "
    "limit is 3/16 and the formula gives 1/16.",
    correction="The factor is μ/(λ+μ).",
    origin="That one column of the paper; the HOL column beside it and the authors' script are right.",
)
E7 = Erratum(
    "E7",
    printed="The HOL column of Table 2 gives λ/(λ+μ) as the limit of the NOT gate.",
    fault="That is the limit of its input. At the rates (1, 3) the gate tends to 3/4, not 1/4.",
    correction="1 − λ/(λ+μ), as the formula column of the same row has it.",
    origin="That one column of the paper; the authors' script has no such theorem.",
)

_ups, _downs, _others = avail_event_list(p, Us, t), unavail_event_list(p, Us, t), unavail_event_list(p, Vs, t)
_first, _second = union_unavail_events(p, X, t), union_unavail_events(p, Y, t)


def _gate(name: str, inputs: list[Term], event: Term, doc: str) -> Symbol:
    return theory.definition(f"{name}_unavail_FT_gate", [p, *inputs, t], event, doc)


AND_unavail_FT_gate = _gate("AND", [Us], AND_FT_gate(p, _downs), "All the units are down at time t.")
OR_unavail_FT_gate = _gate("OR", [Us], OR_FT_gate(_downs), "Some unit is down at time t.")
NOR_unavail_FT_gate = _gate("NOR", [Us], NOR_FT_gate(p, _downs), "No unit is down at time t.")
NAND_unavail_FT_gate = _gate(
    "NAND",
    [Us, Vs],
    NAND_FT_gate(p, _downs, _others),
    "None of the first units is down, and all of the second are.",
)
XOR_unavail_FT_gate = _gate("XOR", [X, Y], XOR_FT_gate(p, _first, _second), "Exactly one of the two is down.")
NOT_unavail_FT_gate = _gate("NOT", [X], NOT_FT_gate(p, _first), "The component is not down at time t.")

AND_GATE = System(AND_unavail_FT_gate(p, Us, t), lambda a, u: all_of(u), _downs, Us)
OR_GATE = System(OR_unavail_FT_gate(p, Us, t), lambda a, u: 1 - none_of(u), _downs, Us)
NOR_GATE = System(NOR_unavail_FT_gate(p, Us, t), lambda a, u: none_of(u), _downs, Us)
NAND_GATE = System(
    NAND_unavail_FT_gate(p, Us, Vs, t),
    lambda a, u: all_of(a) * all_of(u, Vs),
    append(_downs, _others),
    append(Us, Vs),
)
XOR_GATE = System(
    XOR_unavail_FT_gate(p, X, Y, t),
    lambda a, u: (1 - u(m)) * u(r) + u(m) * (1 - u(r)),
    to_term([_first, _second]),
    components=[(X, m), (Y, r)],
)
NOT_GATE = System(NOT_unavail_FT_gate(p, X, t), lambda a, u: 1 - u(m), components=[(X, m)])


@theory.theorem(**AND_GATE.at_time)
def and_gate_unavail_at(proof: Proof) -> None:
    """The probability that all the units are down at time t."""
    proof.rewrite(AND_unavail_FT_gate)
    by_static_formula(proof, prob_and_gate_of_indep(L=_downs), Us)


@theory.theorem(**AND_GATE.in_the_limit)
def and_gate_unavail_converges(proof: Proof) -> None:
    """In the long run, all the units are down with the product of their unavailabilities."""
    AND_GATE.take_to_limit(proof, and_gate_unavail_at)


@theory.theorem(**OR_GATE.at_time)
def or_gate_unavail_at(proof: Proof) -> None:
    """The probability that some unit is down at time t."""
    proof.rewrite(OR_unavail_FT_gate)
    by_static_formula(proof, prob_or_gate_of_indep(L=_downs), Us)


@theory.theorem(**OR_GATE.in_the_limit, paper="avail.table2.or")
def or_gate_unavail_converges(proof: Proof) -> None:
    """The steady state of an OR gate."""
    OR_GATE.take_to_limit(proof, or_gate_unavail_at)


@theory.theorem(**NOR_GATE.at_time)
def nor_gate_unavail_at(proof: Proof) -> None:
    """The probability that no unit is down at time t."""
    proof.rewrite(NOR_unavail_FT_gate)
    by_static_formula(proof, prob_nor_gate_of_indep(L=_downs), Us)


@theory.theorem(**NOR_GATE.in_the_limit, paper="avail.table2.nor")
def nor_gate_unavail_converges(proof: Proof) -> None:
    """The steady state of a NOR gate."""
    NOR_GATE.take_to_limit(proof, nor_gate_unavail_at)


@theory.theorem(
    given=[exp_units_at(Us)],
    shows=none_of(lambda m: inst_unavail(m, t)) == all_of(lambda m: inst_avail(m, t)),
)
def none_down_eq_all_up(proof: Proof) -> None:
    """One minus each unavailability is the availability."""
    _, step = proof.induct(Us, U)
    step.by(inst_unavail_eq)


@theory.theorem(**NAND_GATE.at_time)
def nand_gate_unavail_at(proof: Proof) -> None:
    """The probability that the first units are up at time t, and the second are down."""
    proof.rewrite(NAND_unavail_FT_gate, reverse(proof.use(none_down_eq_all_up)))
    by_static_formula(proof, prob_nand_gate_of_indep(L=_downs, M=_others), Us, Vs)


@theory.theorem(**NAND_GATE.in_the_limit)
def nand_gate_unavail_converges(proof: Proof) -> None:
    """The steady state of the paper's NAND gate."""
    NAND_GATE.take_to_limit(proof, nand_gate_unavail_at)


@theory.theorem(**XOR_GATE.at_time)
def xor_gate_unavail_at(proof: Proof) -> None:
    """The probability that exactly one of two components is down at time t."""
    shares = proof.use(prob_down_of_avail_exp_at()), proof.use(prob_down_of_avail_exp_at)
    proof.have(indep(p, _first, _second), prob_inter_list_of_indep)
    proof.rewrite(XOR_unavail_FT_gate, proof.use(prob_xor_gate_of_indep), *shares)


@theory.theorem(**XOR_GATE.in_the_limit, paper="avail.table2.xor")
def xor_gate_unavail_converges(proof: Proof) -> None:
    """The steady state of an XOR gate."""
    XOR_GATE.take_to_limit(proof, xor_gate_unavail_at)


@theory.theorem(**NOT_GATE.at_time)
def not_gate_unavail_at(proof: Proof) -> None:
    """The probability that a component is not down at time t."""
    proof.by(prob_down_of_avail_exp_at, prob_not_gate)


@theory.theorem(**NOT_GATE.in_the_limit)
def not_gate_unavail_converges(proof: Proof) -> None:
    """The steady state of a NOT gate."""
    NOT_GATE.take_to_limit(proof, not_gate_unavail_at)


_SAMPLE_RATES = pair(real(1), real(3))
_ONE_UNIT, _ANOTHER = [unit(X, _SAMPLE_RATES)], [unit(Y, _SAMPLE_RATES)]


def _by_other_limit(proof: Proof, true_limit: Theorem) -> None:
    """Refute a limit by the theorem that gives another."""
    (samples, printed), actual = proof.goal.args[0].args, proof.use(true_limit).conclusion.args[1]
    proof.have(actual != printed, *RATE_FORMULAS, alone=True)
    proof.by(converges_unique(s=samples, l=actual, m=printed), depth=0)


_FED_WITH_UPS = System(AND_FT_gate(p, _ups), lambda a, u: all_of(u), _ups, Us)


@theory.refutation(
    given=_FED_WITH_UPS.hypotheses, printed=_FED_WITH_UPS.in_the_limit["shows"], at={Us: _ONE_UNIT}
)
def and_gate_of_up_events_is_false(proof: Proof) -> None:
    """An AND gate of one unit's up event, at the rates (1, 3), does not tend to 1/4."""
    proof.rewrite(AND_FT_gate)
    _by_other_limit(proof, proof.rewritten(series_avail_converges(Us=_ONE_UNIT), series_struct))


@theory.refutation(
    given=NAND_GATE.hypotheses,
    printed=NAND_GATE.converges_to(none_of(steady_state_avail) * all_of(steady_state_unavail, Vs)),
    at={Us: _ONE_UNIT, Vs: _ANOTHER},
)
def nand_gate_printed_limit_is_false(proof: Proof) -> None:
    """With one unit in each list, at the rates (1, 3), the NAND gate does not tend to 1/16."""
    _by_other_limit(proof, nand_gate_unavail_converges(Us=_ONE_UNIT, Vs=_ANOTHER))


@theory.refutation(
    given=NOT_GATE.hypotheses, printed=NOT_GATE.converges_to(steady_state_unavail(m)), at={m: _SAMPLE_RATES}
)
def not_gate_printed_limit_is_false(proof: Proof) -> None:
    """At the rates (1, 3), the NOT gate does not tend to 1/4."""
    _by_other_limit(proof, not_gate_unavail_converges(m=_SAMPLE_RATES))


theory.result(
    "avail.thm6", and_gate_unavail_converges, counterexample=and_gate_of_up_events_is_false, erratum=E5
)
theory.result(
    "avail.table2.nand",
    nand_gate_unavail_converges,
    counterexample=nand_gate_printed_limit_is_false,
    erratum=E6,
    fault="misprint",
)
theory.result(
    "avail.table2.not", not_gate_unavail_converges, counterexample=not_gate_printed_limit_is_false, erratum=E7
)


@theory.theorem(
    given=[prob_space(p), all_events(p, _ups)],
    shows=prob(p, union_list(_ups)) == signed_sum(nonempty_sublists(_ups)),
)
def inclusion_exclusion_of_up_events(proof: Proof) -> None:
    """The probability that some unit is up, without independence and for any distributions."""
    proof.use(inclusion_exclusion)


@theory.theorem(
    given=[prob_space(p), all_events(p, _downs)],
    shows=prob(p, OR_unavail_FT_gate(p, Us, t)) == signed_sum(nonempty_sublists(_downs)),
)
def inclusion_exclusion_of_down_events(proof: Proof) -> None:
    """The probability that some unit is down, without independence and for any distributions."""
    proof.use(inclusion_exclusion)


theory.result(
    "avail.thm7", inclusion_exclusion_of_up_events, inclusion_exclusion_of_down_events, inclusion_exclusion
)
