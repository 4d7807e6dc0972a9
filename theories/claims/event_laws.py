"""The laws by which an event or a static fault tree is simplified: those of a Boolean algebra.

Each is written with the simpler side on the right. Those that speak of Ω or of complements are about
events, which lie within Ω.

Main results: `union_absorb`, `inter_absorb`, `union_factor`, `inter_factor`, `compl_union_compl`.
"""

from theories.prelude import *
from theories.fault_trees import voting
from theories.fault_trees.gates import XOR_FT_gate
from theories.fault_trees.voting import K_OUT_N_FT_gate

theory = Theory("The laws of events", uses=[voting.theory])

_ALL = p_space(p)


def _not(event: Term) -> Term:
    return compl(p, event)


def _law(name: str, shows: Term, doc: str, *within: Term) -> Lemma:
    """A law that holds outcome by outcome, if the events `within` lie in the space."""

    def pointwise(proof: Proof) -> None:
        proof.by()

    pointwise.__doc__ = doc
    return theory.theorem(given=[each <= _ALL for each in within], shows=shows, name=name)(pointwise)


union_assoc = _law("union_assoc", (A | B) | C == A | (B | C), "Nested OR gates are one gate.")
inter_assoc = _law("inter_assoc", (A & B) & C == A & (B & C), "Nested AND gates are one gate.")
union_comm = _law("union_comm", A | B == B | A, "The order of an OR gate's inputs does not count.")
inter_comm = _law("inter_comm", A & B == B & A, "The order of an AND gate's inputs does not count.")
union_empty = _law("union_empty", A | NOTHING == A, "An impossible input adds nothing to an OR gate.")
inter_empty = _law("inter_empty", A & NOTHING == NOTHING, "An impossible input blocks an AND gate.")
union_space = _law("union_space", A | _ALL == _ALL, "A certain input opens an OR gate.", A)
inter_space = _law("inter_space", A & _ALL == A, "A certain input adds nothing to an AND gate.", A)
union_idem = _law("union_idem", A | A == A, "An input counts once in an OR gate.")
inter_idem = _law("inter_idem", A & A == A, "An input counts once in an AND gate.")
compl_empty = _law("compl_empty", _not(NOTHING) == _ALL, "The impossible certainly does not happen.")
compl_space = _law("compl_space", _not(_ALL) == NOTHING, "The certain cannot fail to happen.")
compl_compl = _law("compl_compl", _not(_not(A)) == A, "Two negations cancel.", A)
union_compl_self = _law("union_compl_self", A | _not(A) == _ALL, "An event happens or it does not.", A)
inter_compl_self = _law("inter_compl_self", A & _not(A) == NOTHING, "No event both happens and does not.")
union_absorb = _law("union_absorb", A | (A & B) == A, "A cut set that holds a smaller one adds nothing.")
inter_absorb = _law("inter_absorb", A & (A | B) == A, "A path set that holds a smaller one adds nothing.")
diff_eq_inter_compl = _law("diff_eq_inter_compl", A - B == A & _not(B), "A difference is an intersection.", A)
xor_self = _law("xor_self", XOR_FT_gate(p, A, A) == NOTHING, "An event never differs from itself.")
xor_empty = _law("xor_empty", XOR_FT_gate(p, A, NOTHING) == A, "An impossible input adds nothing to XOR.", A)
xor_space = _law("xor_space", XOR_FT_gate(p, A, _ALL) == _not(A), "A certain input makes XOR a negation.")
xor_compl_self = _law(
    "xor_compl_self", XOR_FT_gate(p, A, _not(A)) == _ALL, "An event always differs from its complement."
)
union_compl_inter = _law(
    "union_compl_inter",
    A | (_not(A) & B) == A | B,
    "Beside A, it need not be said that A does not happen.",
    B,
)
inter_compl_union = _law(
    "inter_compl_union", A & (_not(A) | B) == A & B, "Within A, the case that A does not happen is void."
)
union_inter_union = _law(
    "union_inter_union", A | (B & (A | C)) == A | (B & C), "Beside A, a deeper A counts as not happening."
)
inter_union_inter = _law(
    "inter_union_inter", A & (B | (A & C)) == A & (B | C), "Within A, a deeper A counts as happening."
)
union_factor = _law(
    "union_factor", (A & B) | (A & C) == A & (B | C), "A shared input comes out of an OR gate."
)
inter_factor = _law(
    "inter_factor", (A | B) & (A | C) == A | (B & C), "A shared input comes out of an AND gate."
)
compl_union_compl = _law(
    "compl_union_compl", _not(A) | _not(B) == _not(A & B), "De Morgan's law for a union."
)
compl_inter_compl = _law(
    "compl_inter_compl", _not(A) & _not(B) == _not(A | B), "De Morgan's law for an intersection."
)
xor_of_cases = _law(
    "xor_of_cases", (_not(A) & B) | (A & _not(B)) == XOR_FT_gate(p, A, B), "One but not the other is XOR."
)
BOOLEAN_LAWS = tuple(theory.lemmas)


@theory.theorem(shows=(0 <= voting.failure_count(omega, L)) & (voting.failure_count(omega, L) <= length(L)))
def failure_count_le_length(proof: Proof) -> None:
    """No more inputs fail than there are."""
    proof.by_induction(L)


@theory.theorem(shows=K_OUT_N_FT_gate(p, 1, L) == _ALL & union_list(L))
def voting_gate_one(proof: Proof) -> None:
    """A voting gate that needs one input is an OR gate."""
    proof.by_induction(L, K_OUT_N_FT_gate, failure_count_le_length)


@theory.theorem(shows=K_OUT_N_FT_gate(p, length(L), L) == inter_list(p, L))
def voting_gate_all(proof: Proof) -> None:
    """A voting gate that needs all its inputs is an AND gate."""
    proof.by_induction(L, K_OUT_N_FT_gate, failure_count_le_length)
