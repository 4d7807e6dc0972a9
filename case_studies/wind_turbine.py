"""A wind turbine as a cause-consequence diagram of two decision boxes.

The induction generator is a series of stator, rotor and brushes. The power converter is a series of
the rotor-side converter, the DC filter, the grid-side converter and the control unit. The turbine
succeeds if both work. Once the generator has failed the converter does not matter, so the four paths
reduce to three. The seven parts fail independently. The paper gives no rates: ours are illustrative.

Main results: `prob_turbine_success`, `prob_turbine_failure`, `turbine_reduction`, `turbine_figures`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from functools import reduce
from operator import mul

from case_studies.model_terms import failure_rate, mission_time
from case_studies.models import load
from formal.kernel import substitute
from formal.tactics import INT, And, Proof, Term, Theory, Vars, approximately, conjunct
from theories.block_diagrams import lifetimes
from theories.block_diagrams.diagrams import (
    prob_rbd_struct_of_indep,
    rbd_list_meaning,
    rbd_struct,
    rbd_struct_is_event,
)
from theories.block_diagrams.lifetimes import list_prob_working_events, working_events
from theories.block_diagrams.structures import prob_rbd_series_of_indep, series_of
from theories.cause_consequence import classes
from theories.cause_consequence.boxes import (
    CONSEQ_BOX,
    CONSEQ_PATH,
    DECISION_BOX,
    IRRELEVANT,
    NO,
    YES,
    answer_weight,
    conseq_box_eq_union,
    decision_box_is_event,
    prob_conseq_box_of_disjoint,
)
from theories.cause_consequence.classes import all_paths, all_paths_cover
from theories.cause_consequence.paths import (
    answered,
    path_blocks,
    prob_path_of_indep,
)
from theories.foundations.event_lists import L, M
from theories.foundations.independence import independent_events, mutual_indep_of_append
from theories.foundations.lists import append, list_map, list_prod
from theories.foundations.probability import EVENT, is_event, p, prob
from theories.foundations.random_variables import TIME, Reliability, exp_dist, reliability_of_exp_dist, t

theory = Theory("A wind turbine", uses=[classes.theory, lifetimes.theory])

MODEL = load("wind_turbine")
GENERATOR, CONVERTER = Vars("stator rotor brushes", TIME), Vars("RSC filter GSC CU", TIME)
SUCCESS_PATHS, FAILURE_PATHS = [(YES, YES)], [(YES, NO), (NO, IRRELEVANT)]

_blocks = {"L": working_events(p, GENERATOR, t), "M": working_events(p, CONVERTER, t)}
_INDEPENDENT = independent_events(append(*_blocks.values()))
IG, PC = (
    theory.definition(
        name, [p, *parts, t], rbd_struct(p, series_of(working_events(p, parts, t))), doc, opaque=True
    )(p, *parts, t)
    for name, parts, doc in (
        ("induction_generator", GENERATOR, "The generator works at time t: its three parts in series."),
        ("power_converter", CONVERTER, "The converter works at time t: its four parts in series."),
    )
)
(G, V), (j, k) = Vars("G V", EVENT), Vars("j k", INT)


def _path(answers: tuple[int | Term, int | Term], subsystems: tuple[Term, Term] = (IG, PC)) -> list[Term]:
    return [DECISION_BOX(p, answer, each) for answer, each in zip(answers, subsystems, strict=True)]


turbine_success = theory.definition(
    "turbine_success",
    [p, G, V],
    CONSEQ_BOX(p, [_path(each, (G, V)) for each in SUCCESS_PATHS]),
    "The generator G and the converter V both work.",
)
turbine_failure = theory.definition(
    "turbine_failure",
    [p, G, V],
    CONSEQ_BOX(p, [_path(each, (G, V)) for each in FAILURE_PATHS]),
    "The converter has failed behind a working generator, or the generator has failed.",
)


def _product(parts: tuple[Term, ...]) -> Term:
    return reduce(mul, [Reliability(p, part, t) for part in parts])


def _by_series(proof: Proof, subsystem: Term, parts: tuple[Term, ...]) -> None:
    proof.by_algebra(
        subsystem.head,
        proof.use(prob_rbd_series_of_indep(L=working_events(p, parts, t))),
        proof.use(list_prob_working_events(Xs=parts)),
        list_map,
        list_prod,
    )


@theory.theorem(
    given=independent_events(_blocks["L"]), shows=prob(p, IG) == _product(GENERATOR), paper="ccd.eq3"
)
def prob_induction_generator(proof: Proof) -> None:
    """The reliability of the generator, for any distributions."""
    _by_series(proof, IG, GENERATOR)


@theory.theorem(
    given=independent_events(_blocks["M"]), shows=prob(p, PC) == _product(CONVERTER), paper="ccd.eq4"
)
def prob_power_converter(proof: Proof) -> None:
    """The reliability of the converter, for any distributions."""
    _by_series(proof, PC, CONVERTER)


_two = rbd_struct(p, series_of(L)), rbd_struct(p, series_of(M))


def _factorises(subsystems: tuple[Term, Term]) -> Term:
    first, second = subsystems
    weights = answer_weight(j, prob(p, first)) * answer_weight(k, prob(p, second))
    return And(
        is_event(first), is_event(second), prob(p, CONSEQ_PATH(p, _path((j, k), subsystems))) == weights
    )


@theory.theorem(given=independent_events(append(L, M)), shows=_factorises(_two))
def prob_path_of_two_series(proof: Proof) -> None:
    """Any path through two series subsystems of independent blocks."""
    boxes = [answered(j, series_of(L)), answered(k, series_of(M))]
    proof.use(mutual_indep_of_append())
    proof.have(path_blocks(boxes) == append(L, M), rbd_list_meaning(), rbd_list_meaning(L=M))
    proof.use(prob_path_of_indep(bs=boxes))
    for group in L, M:
        proof.use(prob_rbd_struct_of_indep(d=series_of(group)), rbd_list_meaning(L=group))
        proof.use(rbd_struct_is_event(d=series_of(group)), rbd_list_meaning(L=group))


@theory.theorem(given=_INDEPENDENT, shows=_factorises((IG, PC)))
def prob_turbine_path(proof: Proof) -> None:
    """Any path of the turbine's diagram has the product of the weights of its two answers."""
    proof.rewrite(IG.head, PC.head)
    proof.use(prob_path_of_two_series(**_blocks))


def _by_paths(proof: Proof, paths: list[tuple[int, int]]) -> None:
    for first, second in paths:
        proof.use(prob_turbine_path(j=first, k=second))
    proof.use(prob_conseq_box_of_disjoint(LL=[_path(each) for each in paths]), decision_box_is_event)


@theory.theorem(
    given=_INDEPENDENT,
    shows=prob(p, turbine_success(p, IG, PC)) == prob(p, IG) * prob(p, PC),
    paper="ccd.eq5",
)
def prob_turbine_success(proof: Proof) -> None:
    """The turbine succeeds with the product of the two reliabilities."""
    _by_paths(proof, SUCCESS_PATHS)


@theory.theorem(
    given=_INDEPENDENT,
    shows=prob(p, turbine_failure(p, IG, PC)) == prob(p, IG) * (1 - prob(p, PC)) + (1 - prob(p, IG)),
    paper="ccd.eq6",
)
def prob_turbine_failure(proof: Proof) -> None:
    """The turbine fails with the sum over its two failure paths."""
    _by_paths(proof, FAILURE_PATHS)


def _answers(*paths: tuple[int, int]) -> list[list[Term]]:
    return [_path(each, (G, V)) for each in paths]


@theory.theorem(
    shows=And(
        CONSEQ_PATH(p, _path((NO, IRRELEVANT), (G, V))) == DECISION_BOX(p, NO, G),
        CONSEQ_BOX(p, _answers((YES, NO), (NO, YES), (NO, NO))) == turbine_failure(p, G, V),
        CONSEQ_BOX(p, _answers(*SUCCESS_PATHS, *FAILURE_PATHS)) == CONSEQ_BOX(p, all_paths(p, [G, V])),
    ),
    paper="ccd.wind.reduction",
)
def turbine_reduction(proof: Proof) -> None:
    """Behind a failed generator the converter is irrelevant, so three paths do the work of all four."""
    proof.rewrite(all_paths_cover, turbine_failure)
    proof.by(conseq_box_eq_union)


_PARTS = (*GENERATOR, *CONVERTER)
_RATES = {part: failure_rate(MODEL, part.data) for part in _PARTS}
_AT_TIME = {t: mission_time(MODEL)}
FIGURES = {
    IG: "0.904837418035960",
    PC: "0.860707976425058",
    turbine_success(p, IG, PC): "0.778800783071405",
    CONSEQ_PATH(p, _path((YES, NO))): "0.126036634964555",
    CONSEQ_PATH(p, _path((NO, IRRELEVANT))): "0.0951625819640404",
    turbine_failure(p, IG, PC): "0.221199216928595",
}


@theory.theorem(
    given=[
        *[substitute(each, _AT_TIME) for each in _INDEPENDENT],
        *[exp_dist(p, *each) for each in _RATES.items()],
    ],
    shows=substitute(
        And(*[approximately(prob(p, event), digits) for event, digits in FIGURES.items()]), _AT_TIME
    ),
)
def turbine_figures(proof: Proof) -> None:
    """The generator, the converter, the three paths and failure, after one year at the illustrative rates."""
    time = _AT_TIME[t]
    proof.use(mutual_indep_of_append(**{name: substitute(each, _AT_TIME) for name, each in _blocks.items()}))
    lemmas = prob_induction_generator, prob_power_converter, prob_turbine_success, prob_turbine_failure
    equations = [
        *(proof.use(lemma(t=time)) for lemma in lemmas),
        *(conjunct(proof.use(prob_turbine_path(j=j, k=k, t=time)), 2) for j, k in FAILURE_PATHS),
        *(proof.use(reliability_of_exp_dist(X=part, c=rate, t=time)) for part, rate in _RATES.items()),
    ]
    proof.rewrite(*equations, answer_weight)
    proof.by_numerics()
