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

from theories.prelude import *
from case_studies.rates import failure_rates
from formal.tactics.derived import split
from theories.block_diagrams import lifetimes
from theories.block_diagrams.diagrams import rbd_blocks, rbd_list_meaning, rbd_struct
from theories.block_diagrams.diagrams import rbd_struct_stands_for_blocks
from theories.block_diagrams.lifetimes import list_prob_working_events, working_events
from theories.block_diagrams.structures import prob_rbd_series_of_indep, series_of
from theories.cause_consequence import classes
from theories.cause_consequence.boxes import CONSEQ_BOX, CONSEQ_PATH, DECISION_BOX, IRRELEVANT, NO, YES
from theories.cause_consequence.boxes import conseq_box_eq_union
from theories.cause_consequence.classes import all_paths, all_paths_cover
from theories.foundations.grouping import indep_of_stands_for
from theories.foundations.random_variables import TIME

theory = Theory("A wind turbine", uses=[classes.theory, lifetimes.theory])

GENERATOR, CONVERTER = Vars("stator rotor brushes", TIME), Vars("RSC filter GSC CU", TIME)
SUCCESS_PATHS, FAILURE_PATHS = [(YES, YES)], [(YES, NO), (NO, IRRELEVANT)]
G, V = Vars("G V", EVENT)
_blocks = {"L": working_events(p, GENERATOR, t), "M": working_events(p, CONVERTER, t)}


def _path(generator: int, converter: int) -> list[Term]:
    return [DECISION_BOX(p, generator, G), DECISION_BOX(p, converter, V)]


def _box(*paths: tuple[int, int]) -> Term:
    return CONSEQ_BOX(p, [_path(*answers) for answers in paths])


induction_generator = theory.definition(
    "induction_generator",
    [p, *GENERATOR, t],
    rbd_struct(p, series_of(_blocks["L"])),
    "The generator works at time t: its three parts in series.",
    opaque=True,
)
power_converter = theory.definition(
    "power_converter",
    [p, *CONVERTER, t],
    rbd_struct(p, series_of(_blocks["M"])),
    "The converter works at time t: its four parts in series.",
    opaque=True,
)
turbine_success = theory.definition(
    "turbine_success", [p, G, V], _box(*SUCCESS_PATHS), "The generator G and the converter V both work."
)
turbine_failure = theory.definition(
    "turbine_failure",
    [p, G, V],
    _box(*FAILURE_PATHS),
    "The converter has failed behind a working generator, or the generator has failed.",
)
IG, PC = induction_generator(p, *GENERATOR, t), power_converter(p, *CONVERTER, t)
_INDEPENDENT = independent_events(append(*_blocks.values()))


@theory.theorem(
    shows=And(
        CONSEQ_PATH(p, _path(NO, IRRELEVANT)) == DECISION_BOX(p, NO, G),
        _box((YES, NO), (NO, YES), (NO, NO)) == turbine_failure(p, G, V),
        _box(*SUCCESS_PATHS, *FAILURE_PATHS) == CONSEQ_BOX(p, all_paths(p, [G, V])),
    ),
    paper="ccd.wind.reduction",
)
def turbine_reduction(proof: Proof) -> None:
    """Behind a failed generator the converter is irrelevant, so three paths do the work of all four."""
    proof.rewrite(all_paths_cover, conseq_box_eq_union, unfold=True)


def _product(parts: tuple[Term, ...]) -> Term:
    return reduce(mul, [Reliability(p, part, t) for part in parts])


def _by_series(proof: Proof, parts: tuple[Term, ...]) -> None:
    diagram = proof.use(prob_rbd_series_of_indep(L=working_events(p, parts, t)))
    blocks = proof.use(list_prob_working_events(Xs=parts))
    proof.by_algebra(induction_generator, power_converter, diagram, blocks, list_map, list_prod)


@theory.theorem(
    given=independent_events(_blocks["L"]), shows=prob(p, IG) == _product(GENERATOR), paper="ccd.eq3"
)
def prob_induction_generator(proof: Proof) -> None:
    """The reliability of the generator, for any distributions."""
    _by_series(proof, GENERATOR)


@theory.theorem(
    given=independent_events(_blocks["M"]), shows=prob(p, PC) == _product(CONVERTER), paper="ccd.eq4"
)
def prob_power_converter(proof: Proof) -> None:
    """The reliability of the converter, for any distributions."""
    _by_series(proof, CONVERTER)


_g, _v = prob(p, G), prob(p, V)
_OUTCOMES = {
    turbine_success(p, G, V): _g * _v,
    CONSEQ_PATH(p, _path(YES, NO)): _g * (1 - _v),
    CONSEQ_PATH(p, _path(NO, IRRELEVANT)): 1 - _g,
    turbine_failure(p, G, V): _g * (1 - _v) + (1 - _g),
}
_all_outcomes = And(*[prob(p, event) == value for event, value in _OUTCOMES.items()])


@theory.theorem(given=[prob_space(p), is_event(G), is_event(V), indep(p, G, V)], shows=_all_outcomes)
def prob_turbine_outcomes(proof: Proof) -> None:
    """The three paths and the failure box, for any independent generator and converter."""
    sets = G & V, G - V, compl(p, G), (G - V) | compl(p, G)
    proof.rewrite(*[proof.derive(a == b, conseq_box_eq_union) for a, b in zip(_OUTCOMES, sets, strict=True)])
    proof.by(prob_split, prob_compl, prob_add_of_disjoint)


_first, _second = rbd_struct(p, series_of(L)), rbd_struct(p, series_of(M))


@theory.theorem(
    given=independent_events(append(L, M)),
    shows=And(
        is_event(_first),
        is_event(_second),
        indep(p, _first, _second),
        *independent_events(L)[1:],
        *independent_events(M)[1:],
    ),
)
def two_series_are_indep(proof: Proof) -> None:
    """Two series of independent blocks are independent of each other, and each within itself."""
    proof.use(mutual_indep_of_append)
    for group in L, M:
        proof.use(
            proof.rewritten(rbd_struct_stands_for_blocks(d=series_of(group)), rbd_blocks, rbd_list_meaning)
        )
    proof.by(indep_of_stands_for)


def _outcomes(proof: Proof, time: Term) -> Theorem:
    """Know the probabilities of the turbine's outcomes at the time."""
    at_time = {name: substitute(each, {t: time}) for name, each in {**_blocks, "G": IG, "V": PC}.items()}
    subsystems = [
        reverse(proof.equation(at_time[name], induction_generator, power_converter)) for name in "GV"
    ]
    apart = proof.use(two_series_are_indep(L=at_time["L"], M=at_time["M"]))
    for part in split(proof.rewritten(apart, *subsystems)):
        proof.know(part)
    return proof.use(prob_turbine_outcomes(G=at_time["G"], V=at_time["V"]))


@theory.theorem(
    given=_INDEPENDENT,
    shows=prob(p, turbine_success(p, IG, PC)) == prob(p, IG) * prob(p, PC),
    paper="ccd.eq5",
)
def prob_turbine_success(proof: Proof) -> None:
    """The turbine succeeds with the product of the two reliabilities."""
    proof.by(conjunct(_outcomes(proof, t), 0))


@theory.theorem(
    given=_INDEPENDENT,
    shows=prob(p, turbine_failure(p, IG, PC)) == prob(p, IG) * (1 - prob(p, PC)) + (1 - prob(p, IG)),
    paper="ccd.eq6",
)
def prob_turbine_failure(proof: Proof) -> None:
    """The turbine fails with the sum over its two failure paths."""
    proof.by(conjunct(_outcomes(proof, t), 3))


_RATES = {part: failure_rates("wind_turbine")[part.data] for part in (*GENERATOR, *CONVERTER)}
_YEAR = real(1)
_DIGITS = (
    "0.904837418035960",
    "0.860707976425058",
    "0.778800783071405",
    "0.126036634964555",
    "0.0951625819640404",
    "0.221199216928595",
)
_figures = And(*[approximately(prob(p, a), b) for a, b in zip((G, V, *_OUTCOMES), _DIGITS, strict=True)])


@theory.theorem(
    given=[
        *[substitute(each, {t: _YEAR}) for each in _INDEPENDENT],
        *[exp_dist(p, *each) for each in _RATES.items()],
    ],
    shows=substitute(substitute(_figures, {G: IG, V: PC}), {t: _YEAR}),
)
def turbine_figures(proof: Proof) -> None:
    """The generator, the converter, the three paths and failure, after one year at the illustrative rates."""
    proof.have(_YEAR >= 0, alone=True)
    proof.rewrite(
        _outcomes(proof, _YEAR),
        proof.use(prob_induction_generator),
        proof.use(prob_power_converter),
        *[proof.use(reliability_of_exp_dist, X=part, c=rate) for part, rate in _RATES.items()],
    )
    proof.by_numerics()
