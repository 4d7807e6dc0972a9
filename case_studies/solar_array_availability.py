"""The solar array with repair: its availability block diagram, and its unavailability fault tree.

The diagram is a series of six stages: two electric detonators (ED) in parallel, a cutting knife (CK),
two starting springs (SS) in parallel, two hinge bearings (HB) one after the other, and two locking
hinges (HL) in parallel. Its rates are the paper's. The fault tree is the reduced tree of the solar
array over the events that 14 repairable components are down; its rates are illustrative. The statement
of its Theorem 9 was not legible in the text used, and is reconstructed from the tree.

Main results: `solar_abd_converges`, `solar_abd_steady_state`, `shared_units_are_not_independent`,
`solar_unavail_converges`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from collections.abc import Mapping
from dataclasses import replace

from theories.prelude import *
from case_studies import models
from case_studies.rates import failure_rates
from case_studies.solar_array import BASIC_EVENTS, NUMBERS, prob_solar_tree_of_indep, reduced_tree
from case_studies.solar_array import reduced_tree_probability
from formal.kernel import generalise
from formal.models import Repairable
from formal.tactics.derived import split
from theories.availability import gates
from theories.availability.cycles import COMPONENT, union_avail_events, union_unavail_events
from theories.availability.diagrams import SERIES, series_avail_converges
from theories.availability.exponential import RATE_FORMULAS, RATES, avail_exp_at_of_inst_avail_exp
from theories.availability.exponential import positive_rates, shares_of_avail_exp_at
from theories.availability.gates import E5
from theories.availability.systems import Share, System
from theories.availability.units import Us, inst_avail_strictly_between, unit, unit_fields
from theories.block_diagrams.structures import prob_series_parallel_of_indep, series_parallel_struct
from theories.foundations.calculus.definitions import sequence_limit
from theories.foundations.calculus.sequences import sequence_limit_eq

theory = Theory("The solar array with repair", uses=[gates.theory])

E8 = Erratum(
    "E8",
    printed="Definition 8 has one variable for both units of each of ED, SS, HB and HL, and the worked "
    "instance of Theorem 8 assumes that the list of all nine events is independent.",
    fault="An event that is independent of itself has probability 0 or 1, but Equation 1 puts each unit "
    "strictly between them at t = 1, so the hypotheses contradict each other. Read with five independent "
    "units, the diagram as written has the availability 4/49, not 40/343.",
    correction="Nine distinct units, with equal rates within each pair. The printed results then hold.",
    origin="The paper; no proof script was found to compare.",
)

STAGES = (("ED1", "ED2"), ("CK",), ("SS1", "SS2"), ("HB1",), ("HB2",), ("HL1", "HL2"))
UNITS = {name: Var(name, COMPONENT) for stage in STAGES for name in stage}
UNIT_RATES = {name: Var(f"m_{name[:2]}", RATES) for name in UNITS}
PARTS = Vars(" ".join(f"x{i}" for i in NUMBERS), COMPONENT)
PART_RATES = Vars(" ".join(f"m{i}" for i in NUMBERS), RATES)

_stages = [[union_avail_events(p, UNITS[name], t) for name in stage] for stage in STAGES]
_downs = [union_unavail_events(p, part, t) for part in PARTS]
Solar_ABD = theory.definition(
    "Solar_ABD",
    [p, *UNITS.values(), t],
    series_parallel_struct(p, _stages),
    "The solar array's block diagram is up at time t.",
    opaque=True,
)
Solar_unavail_FT = theory.definition(
    "Solar_unavail_FT",
    [p, *PARTS, t],
    reduced_tree(_downs),
    "The solar array is down at time t.",
    opaque=True,
)


def _diagram_formula(a: Share, _: Share) -> Term:
    ED, CK, SS, HB, HL = (a(each) for each in dict.fromkeys(UNIT_RATES.values()))
    return (1 - (1 - ED) ** 2) * CK * (1 - (1 - SS) ** 2) * HB**2 * (1 - (1 - HL) ** 2)


DIAGRAM = System(
    Solar_ABD(p, *UNITS.values(), t),
    _diagram_formula,
    to_term([event for stage in _stages for event in stage]),
    components=[(UNITS[name], UNIT_RATES[name]) for name in UNITS],
)
TREE = System(
    Solar_unavail_FT(p, *PARTS, t),
    lambda a, u: reduced_tree_probability([u(each) for each in PART_RATES]),
    to_term(_downs),
    components=list(zip(PARTS, PART_RATES, strict=True)),
)


def _by_static(proof: Proof, system: System, static: Theorem, definition: Symbol) -> None:
    """Close a goal about one time by a theorem about independent events."""
    shares = [proof.use(shares_of_avail_exp_at(X=X, m=m)) for X, m in system.components]
    _, are_events, _ = static.conclusion.args[0].args
    listed = proof.subproof(are_events, [])
    listed.rewrite(all_events, *shares)
    proof.know(listed.qed())
    proof.by_algebra(definition, proof.use(static), *shares)


@theory.theorem(**DIAGRAM.at_time)
def solar_abd_at(proof: Proof) -> None:
    """The diagram's availability at time t, for all rates."""
    lists = flat, append, prod_over, list_prob, one_minus_list, list_prod
    _by_static(proof, DIAGRAM, proof.rewritten(prob_series_parallel_of_indep(LL=_stages), *lists), Solar_ABD)


@theory.theorem(**DIAGRAM.in_the_limit)
def solar_abd_converges(proof: Proof) -> None:
    """The diagram's steady-state availability, for nine distinct units and all rates."""
    DIAGRAM.take_to_limit(proof, solar_abd_at)


@theory.theorem(**TREE.at_time)
def solar_unavail_at(proof: Proof) -> None:
    """The tree's unavailability at time t, for all rates."""
    static = prob_solar_tree_of_indep(**_named(dict(zip(BASIC_EVENTS, _downs, strict=True))))
    _by_static(proof, TREE, static, Solar_unavail_FT)


@theory.theorem(**TREE.in_the_limit)
def solar_unavail_converges(proof: Proof) -> None:
    """The tree's steady-state unavailability, for all rates."""
    TREE.take_to_limit(proof, solar_unavail_at)


def _named(values: Mapping[Term, Term]) -> dict[str, Term]:
    return {variable.data: value for variable, value in values.items()}


_SHARED = {each: Var(name[:2], COMPONENT) for name, each in UNITS.items()}
_PRINTED = list(dict.fromkeys(substitute(each, _SHARED) for each in DIAGRAM.hypotheses))


@theory.theorem(
    given=[prob_space(p), is_event(A), mutual_indep(p, cons(A, cons(A, L)))],
    shows=prob(p, A) == prob(p, A) ** 2,
)
def prob_of_event_listed_twice(proof: Proof) -> None:
    """An event that an independent list has twice is independent of itself."""
    proof.by(at(proof.unfolded(mutual_indep(p, cons(A, cons(A, L)))), [A, A]))


@theory.theorem(given=_PRINTED[:-1], shows=Not(_PRINTED[-1]))
def shared_units_are_not_independent(proof: Proof) -> None:
    """With one variable for both detonators, the other printed hypotheses rule out independence."""
    detonator, rates = _SHARED[UNITS["ED1"]], UNIT_RATES["ED1"]
    proof.contradiction()
    listed = proof.use(at(proof.derive(_PRINTED[-1]), 1)).conclusion.args[1]
    first, rest = listed.args[0], listed.args[1].args[1]
    facts = [
        proof.use(avail_exp_at_of_inst_avail_exp(X=detonator, m=rates, n=1)),
        proof.use(inst_avail_strictly_between(m=rates, t=to_real(1))),
        proof.use(prob_of_event_listed_twice(A=first, L=rest)),
    ]
    proof.by(*facts, alone=True)


@theory.theorem(given=_PRINTED, shows=substitute(DIAGRAM.in_the_limit["shows"], _SHARED))
def solar_abd_as_printed(proof: Proof) -> None:
    """Theorem 8 with the paper's shared variables. It is true only because nothing meets its hypotheses."""
    proof.use(solar_abd_converges(**_named(_SHARED)))


theory.result(
    "avail.thm8",
    solar_abd_converges,
    shared_units_are_not_independent,
    added_hypothesis="the nine units are distinct components, with equal rates within each pair",
    erratum=E8,
)
theory.result(
    "avail.thm9",
    solar_unavail_converges,
    erratum=E5,
    remark="the statement is reconstructed from the paper's Definition 9, with the down events; "
    "Theorem 9 itself was lost from the text that we had",
)


def _rate_pairs(study: str, variables: Mapping[str, Term]) -> dict[Term, Term]:
    """The failure and repair rates of a model file, for the variables of its components."""
    model, pairs = models.load(study), {}
    for name, variable in variables.items():
        law = model.components[name].law
        assert isinstance(law, Repairable)
        repair = model.resolve(law.repair).value
        assert repair is not None
        pairs[variable] = pair(failure_rates(study)[name], real(repair))
    return pairs


DIAGRAM_RATES = _rate_pairs("solar_array_availability", UNIT_RATES)
TREE_RATES = _rate_pairs("solar_array_unavailability", {x.data: m for x, m in TREE.components})


def _given_at(system: System, rates: Mapping[Term, Term]) -> list[Term]:
    """The hypotheses at these rates, less that they are positive."""
    return [substitute(each, rates) for each in system.hypotheses if each.head is not positive_rates]


def _know_positive(proof: Proof, rates: Mapping[Term, Term]) -> None:
    for part in split(proof.derive(And(*map(positive_rates, rates.values())), alone=True)):
        proof.know(part)


def _by_steady_state(proof: Proof, system: System, general: Lemma, rates: Mapping[Term, Term]) -> Theorem:
    _know_positive(proof, rates)
    return proof.rewritten(proof.use(general(**_named(rates))), *RATE_FORMULAS)


_FORTY_343 = real("40/343")


@theory.theorem(
    given=_given_at(DIAGRAM, DIAGRAM_RATES),
    shows=And(
        DIAGRAM.converges_to(_FORTY_343),
        approximately(_FORTY_343, "0.116618075802"),
        approximately(_FORTY_343, "0.116618075801749"),
    ),
    paper="avail.thm8.value",
)
def solar_abd_steady_state(proof: Proof) -> None:
    """At the paper's rates the steady-state availability is 40/343, which rounds to the printed value."""
    proof.by(_by_steady_state(proof, DIAGRAM, solar_abd_converges, DIAGRAM_RATES), alone=True)


_FIVE_UNITS = list(dict.fromkeys(unit(_SHARED[X], DIAGRAM_RATES[m]) for X, m in DIAGRAM.components))


@theory.theorem(
    given=[substitute(each, {Us: to_term(_FIVE_UNITS)}) for each in SERIES.hypotheses],
    shows=substitute(DIAGRAM.converges_to(real("4/49")), _SHARED),
)
def solar_abd_of_five_units(proof: Proof) -> None:
    """With the paper's five variables as five independent units, the redundancy is lost and 4/49 remains."""
    as_written, five = (
        substitute(DIAGRAM.event, _SHARED),
        substitute(SERIES.event, {Us: to_term(_FIVE_UNITS)}),
    )
    same = proof.subproof(as_written == five, [])
    same.rewrite(Solar_ABD, unit_fields, unfold=True)
    limit = proof.use(series_avail_converges)
    proof.rewrite(generalise(t, same.qed()))
    proof.by(proof.rewritten(limit, prod_over, unit_fields, *RATE_FORMULAS), alone=True)


_tree_limit = sequence_limit(TREE.converges_to(real(0)).args[0])


@theory.theorem(
    given=_given_at(TREE, TREE_RATES),
    shows=And(TREE.converges_to(_tree_limit), approximately(_tree_limit, "0.169923494489927")),
)
def solar_unavail_steady_state(proof: Proof) -> None:
    """The tree's steady-state unavailability at the illustrative rates."""
    limit = _by_steady_state(proof, TREE, solar_unavail_converges, TREE_RATES)
    samples, value = limit.conclusion.args
    proof.by(limit, sequence_limit_eq(s=samples, l=value), alone=True)


def _figure(system: System, at_time: Lemma, rates: Mapping[Term, Term], time: int, digits: str) -> Lemma:
    values = {**rates, t: to_real(time)}

    @theory.theorem(
        given=_given_at(system, rates),
        shows=approximately(substitute(prob(p, system.event), values), digits),
        name=f"{at_time.name}_time_{time}",
    )
    def figure(proof: Proof) -> None:
        """The probability at this time, at the rates of the model file."""
        _know_positive(proof, rates)
        proof.have(to_term(time) >= 0, alone=True)
        concrete = replace(system, components=[(X, rates[m]) for X, m in system.components])
        proof.rewrite(concrete.sample(proof, at_time(**_named(values)), to_term(time)), *RATE_FORMULAS)
        proof.by_numerics()

    return figure


solar_abd_at_time_1 = _figure(DIAGRAM, solar_abd_at, DIAGRAM_RATES, 1, "0.296549923102515")
solar_abd_at_time_5 = _figure(DIAGRAM, solar_abd_at, DIAGRAM_RATES, 5, "0.122281280071262")
solar_unavail_at_time_1 = _figure(TREE, solar_unavail_at, TREE_RATES, 1, "0.0712742810192775")
