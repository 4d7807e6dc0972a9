"""The gates of a fault tree, and their probabilities for any number of inputs.

The paper's NAND gate is "none of the first list and all of the second", which is not the negation of
AND. That usual gate is `NOT_AND_FT_gate` here. The paper asks for at least two inputs; nothing needs it.

Main results: `prob_and_gate_of_mutual_indep`, `prob_or_gate_of_indep`, `prob_nand_gate_of_indep`.
Reference: W. Ahmed and O. Hasan, "Towards Formal Fault Tree Analysis using Theorem Proving", 2015.
"""

from theories.prelude import *
from theories.foundations import grouping, random_variables

theory = Theory("Fault tree gates", uses=[grouping.theory, random_variables.theory])
space = theory.section(prob_space(p))
independent = theory.section(*independent_events(L))

AND_FT_gate = theory.definition("AND_FT_gate", [p, L], inter_list(p, L), "All the inputs have failed.")
OR_FT_gate = theory.definition("OR_FT_gate", [L], union_list(L), "Some input has failed.")
NOT_FT_gate = theory.definition("NOT_FT_gate", [p, A], compl(p, A), "The input has not failed.")
NOR_FT_gate = theory.definition("NOR_FT_gate", [p, L], compl(p, OR_FT_gate(L)), "No input has failed.")
XOR_FT_gate = theory.definition(
    "XOR_FT_gate", [p, A, B], (compl(p, A) & B) | (A & compl(p, B)), "Exactly one of two inputs has failed."
)
NAND_FT_gate = theory.definition(
    "NAND_FT_gate",
    [p, L, M],
    inter_list(p, compl_list(p, L)) & inter_list(p, M),
    "The paper's NAND: none of the first inputs has failed, and all of the second have.",
)
NOT_AND_FT_gate = theory.definition(
    "NOT_AND_FT_gate", [p, L], compl(p, AND_FT_gate(p, L)), "The usual NAND: not all the inputs have failed."
)

_all_fail = list_prod(list_prob(p, L))
_none_fails = list_prod(one_minus_list(list_prob(p, L)))


@space.theorem(given=[mutual_indep(p, L)], shows=prob(p, AND_FT_gate(p, L)) == _all_fail, paper="fta.thm1")
def prob_and_gate_of_mutual_indep(proof: Proof) -> None:
    """An AND gate of independent inputs fails with the product of their probabilities."""
    proof.by(prob_inter_list_of_indep)


@independent.theorem(shows=prob(p, AND_FT_gate(p, L)) == _all_fail)
def prob_and_gate_of_indep(proof: Proof) -> None:
    """An AND gate of independent events, under the same hypotheses as the other gates."""
    proof.use(prob_and_gate_of_mutual_indep)


@space.theorem(
    given=[all_events(p, L)],
    shows=prob(p, OR_FT_gate(L)) == 1 - prob(p, AND_FT_gate(p, compl_list(p, L))),
    paper="fta.lemma1",
)
def prob_or_gate(proof: Proof) -> None:
    """An OR gate fails unless all its inputs survive, whether or not they are independent."""
    proof.by(compl_union_list, prob_compl)


@independent.theorem(shows=prob(p, OR_FT_gate(L)) == 1 - _none_fails, paper="fta.thm2")
def prob_or_gate_of_indep(proof: Proof) -> None:
    """An OR gate of independent inputs."""
    survivals = compl_list(p, L)
    (
        proof.calc(prob(p, OR_FT_gate(L)))
        .eq(1 - prob(p, AND_FT_gate(p, survivals)), prob_or_gate)
        .eq(1 - list_prod(list_prob(p, survivals)), prob_and_gate_of_indep, mutual_indep_compl_list)
        .eq(1 - _none_fails)
    )


@independent.theorem(shows=prob(p, NOR_FT_gate(p, L)) == _none_fails, paper="fta.table2.nor")
def prob_nor_gate_of_indep(proof: Proof) -> None:
    """A NOR gate of independent inputs."""
    proof.by(prob_compl, prob_or_gate_of_indep)


@theory.theorem(
    given=independent_events(append(L, M)),
    shows=prob(p, NAND_FT_gate(p, L, M)) == _none_fails * list_prod(list_prob(p, M)),
)
def prob_nand_gate_of_indep(proof: Proof) -> None:
    """The paper's NAND gate, when the inputs of both lists together are independent."""
    proof.use(mutual_indep_compl_append)
    proof.by(prob_inter_list_of_indep(L=append(compl_list(p, L), M)))


theory.result(
    "fta.table2.nand",
    prob_nand_gate_of_indep,
    erratum=Erratum(
        "E3",
        printed="A NAND gate, which the prose introduces as the negation of AND. "
        "Its two ranges of inputs share an index.",
        fault="The formula is true, but of another gate: none of the first inputs has failed, and all of the "
        "second have. For two inputs of probability 1/2, one in each list, it gives 1/4, "
        "and the negation of AND 3/4. Read literally, the shared index would make the event empty.",
        correction="Take two separate lists. The negation of AND is `NOT_AND_FT_gate` here.",
        origin="The paper's choice of a name; the authors' script defines the same gate.",
    ),
)


@independent.theorem(shows=prob(p, NOT_AND_FT_gate(p, L)) == 1 - _all_fail)
def prob_not_and_gate_of_indep(proof: Proof) -> None:
    """The usual NAND gate of independent inputs."""
    proof.by(prob_compl, prob_and_gate_of_indep)


@space.theorem(
    given=[is_event(A), is_event(B), indep(p, A, B)],
    shows=prob(p, XOR_FT_gate(p, A, B)) == (1 - prob(p, A)) * prob(p, B) + prob(p, A) * (1 - prob(p, B)),
    paper="fta.table2.xor",
)
def prob_xor_gate_of_indep(proof: Proof) -> None:
    """An XOR gate of two independent inputs."""
    proof.have(XOR_FT_gate(p, A, B) == ((B - A) | (A - B)))
    proof.have(
        prob(p, (B - A) | (A - B)) == prob(p, B - A) + prob(p, A - B), prob_add_of_disjoint(A=B - A, B=A - B)
    )
    proof.by(prob_split(), prob_split(A=B, B=A))


@space.theorem(
    given=[is_event(A)], shows=prob(p, NOT_FT_gate(p, A)) == 1 - prob(p, A), paper="fta.table2.not"
)
def prob_not_gate(proof: Proof) -> None:
    """A NOT gate."""
    proof.by(prob_compl)
