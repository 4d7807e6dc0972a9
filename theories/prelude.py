"""All that a theory starts from, in one line: `from theories.prelude import *`.

It brings the proof language, and the definitions and theorems about numbers, lists, probability,
independence, the exponential function and random variables. Its letters have one sort and one meaning each.

| Letters | Stand for |
|---|---|
| `a b c d l q r t x y z delta eps` | real numbers; `t` is a time, and `l` a limit |
| `i j k n` | integers |
| `p`, `omega` | a probability space, and an outcome |
| `A B C`, `L M` | events, and lists of events |
| `X`, `Xs` | a failure time, and a list of them |

>>> theory = Theory("A first theory", uses=imported_theories())
>>> space = theory.section(prob_space(p), is_event(A), is_event(B))
>>> @space.theorem(shows=prob(p, A | B) <= prob(p, A) + prob(p, B))
... def prob_union_le_add(proof):
...     "Boole's inequality for two events."
...     proof.by(prob_union)
>>> prob_union_le_add.theorem
⊢ prob_space(p) ∧ A ∈ events ∧ B ∈ events ⟹ P(A ∪ B) ≤ P(A) + P(B)
"""

from formal.tactics import *
from theories.foundations.event_lists import L, M, all_events, all_events_append, all_events_compl_list
from theories.foundations.event_lists import compl_list, compl_union_list, inter_list, inter_list_append
from theories.foundations.event_lists import inter_list_is_event, inter_list_subset_space, list_prob
from theories.foundations.event_lists import list_prob_append, list_prob_compl_list, union_list
from theories.foundations.event_lists import union_list_append, union_list_is_event
from theories.foundations.exponential import exp_le_of_le, exp_lt_of_lt, exp_mul_exp_neg, exp_of_opposite
from theories.foundations.exponential import exp_of_parts, exp_of_sum, exp_pos, exp_tangent, exp_zero, ln_exp
from theories.foundations.exponential import ln_lt_of_lt, ln_mul, ln_one, ln_tangent
from theories.foundations.extended_reals import EXTREAL, NegInf, Normal, PosInf, ext_le, ext_lt, ext_max
from theories.foundations.extended_reals import ext_min
from theories.foundations.independence import C, indep, indep_given, indep_given_compl_head
from theories.foundations.independence import indep_given_compl_list, indep_given_diff, indep_given_of_append
from theories.foundations.independence import indep_given_of_multiplies, independent_events, is_sublist_refl
from theories.foundations.independence import multiplies_of_indep_given, mutual_indep
from theories.foundations.independence import mutual_indep_compl_append, mutual_indep_compl_list
from theories.foundations.independence import mutual_indep_iff_indep_given, mutual_indep_of_append
from theories.foundations.independence import prob_inter_list_of_indep
from theories.foundations.letters import *
from theories.foundations.lists import REALS, append, append_assoc, append_nil, every, every_append, flat
from theories.foundations.lists import is_sublist, length, length_append, length_map, length_nonneg, list_map
from theories.foundations.lists import list_prod, list_prod_append, list_sum, map_append, mem, mem_append
from theories.foundations.lists import mem_map_cons, mem_nonempty_sublists, nil_is_sublist, nonempty_sublists
from theories.foundations.lists import one_minus_list, prod_over, sum_over, sum_over_append
from theories.foundations.numbers import absolute, converges, eq_zero_of_constant_summable
from theories.foundations.numbers import late_terms_near_limit, limit_of_eventually_constant, partial_sum
from theories.foundations.numbers import power, strong_induction
from theories.foundations.probability import A, B, EVENT, NOTHING, OUTCOME, SPACE, big_union
from theories.foundations.probability import big_union_is_event, big_union_of_two, compl, compl_is_event
from theories.foundations.probability import diff_is_event, empty_is_event, events, inter_is_event, is_event
from theories.foundations.probability import omega, p, p_space, prob, prob_add_of_disjoint, prob_compl
from theories.foundations.probability import prob_countably_additive, prob_empty, prob_le_one, prob_mono
from theories.foundations.probability import prob_space, prob_split, prob_union, prob_univ
from theories.foundations.probability import subset_and_nonneg_of_event, union_is_event
from theories.foundations.random_variables import CDF, Reliability, X, Xs, cdf_mono, exp_dist, fail_event
from theories.foundations.random_variables import fail_event_is_event, fail_event_list, fail_event_mono
from theories.foundations.random_variables import prob_fail_of_exp_dist, random_variable
from theories.foundations.random_variables import reliability_of_exp_dist

__all__ = [
    "BOOL", "CDF", "EVENT", "EXTREAL", "FALSE", "FST", "HD", "INT", "NOTHING", "OUTCOME", "REAL", "REALS",
    "SND", "SPACE", "TL", "TRUE", "A", "And", "B", "C", "Choose", "Erratum", "Exercise", "Exists", "Fact",
    "ForAll", "Fun", "If", "Implies", "KernelError", "L", "Lambda", "Lemma", "List", "M", "NegInf", "Normal",
    "Not", "Or", "Pair", "PosInf", "Proof", "ProofError", "Reliability", "Section", "Set", "Sort", "SortVar",
    "Symbol", "Term", "Theorem", "Theory", "Value", "Var", "Vars", "X", "Xs", "a", "absolute", "all_events",
    "all_events_append", "all_events_compl_list", "append", "append_assoc", "append_nil", "approximately",
    "at", "b", "big_union", "big_union_is_event", "big_union_of_two", "c", "cdf_mono", "compl",
    "compl_is_event", "compl_list", "compl_union_list", "conjunct", "cons", "converges", "d", "datatype",
    "declare", "delta", "diff_is_event", "empty", "empty_is_event", "eps", "eq_zero_of_constant_summable",
    "events", "every", "every_append", "exp", "exp_dist", "exp_le_of_le", "exp_lt_of_lt", "exp_mul_exp_neg",
    "exp_of_opposite", "exp_of_parts", "exp_of_sum", "exp_pos", "exp_tangent", "exp_zero", "ext_le", "ext_lt",
    "ext_max", "ext_min", "fail_event", "fail_event_is_event", "fail_event_list", "fail_event_mono", "flat",
    "floor", "i", "imported_theories", "indep", "indep_given", "indep_given_compl_head",
    "indep_given_compl_list", "indep_given_diff", "indep_given_of_append", "indep_given_of_multiplies",
    "independent_events", "inter_is_event", "inter_list", "inter_list_append", "inter_list_is_event",
    "inter_list_subset_space", "is_event", "is_sublist", "is_sublist_refl", "j", "k", "l",
    "late_terms_near_limit", "length", "length_append", "length_map", "length_nonneg",
    "limit_of_eventually_constant", "list_map", "list_prob", "list_prob_append", "list_prob_compl_list",
    "list_prod", "list_prod_append", "list_sum", "ln", "ln_exp", "ln_lt_of_lt", "ln_mul", "ln_one",
    "ln_tangent", "map_append", "mem", "mem_append", "mem_map_cons", "mem_nonempty_sublists", "member",
    "multiplies_of_indep_given", "mutual_indep", "mutual_indep_compl_append", "mutual_indep_compl_list",
    "mutual_indep_iff_indep_given", "mutual_indep_of_append", "n", "nil", "nil_is_sublist",
    "nonempty_sublists", "omega", "one_minus_list", "p", "p_space", "pair", "partial_sum", "power", "prob",
    "prob_add_of_disjoint", "prob_compl", "prob_countably_additive", "prob_empty", "prob_fail_of_exp_dist",
    "prob_inter_list_of_indep", "prob_le_one", "prob_mono", "prob_space", "prob_split", "prob_union",
    "prob_univ", "prod_over", "q", "r", "random_variable", "real", "reliability_of_exp_dist", "reverse",
    "strong_induction", "subset_and_nonneg_of_event", "substitute", "sum_over", "sum_over_append", "t",
    "to_real", "to_term", "union_is_event", "union_list", "union_list_append", "union_list_is_event", "x",
    "y", "z",
]  # fmt: skip
