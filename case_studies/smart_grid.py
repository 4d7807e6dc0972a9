"""A smart grid as a cause-consequence diagram of eight decision boxes and 256 paths.

Wind farms A to D supply power while any of their turbines works, and solar farms E to H while all of
their panels do. Each farm that is down sheds an eighth of the load, so the paths fall into nine
classes. A farm is the list of the failure times of its units, which are exponential and independent.
The theorems hold for farms of any size and for a rate of its own in each unit; the paper's table has
five units in each farm. Its Theorem 26 is printed with ellipses, which are filled in here.

Main results: `prob_load_shed`, `prob_quarter_load_shed`, `smart_grid_path_counts`, and a figure
for each class, such as `load_shed_25_percent`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from functools import reduce
from itertools import combinations
from math import comb
from operator import add, mul

from theories.prelude import *
from case_studies.rates import failure_rates
from theories.block_diagrams import lifetimes
from theories.block_diagrams.diagrams import in_parallel, rbd_blocks, rbd_blocks_list, rbd_formula
from theories.block_diagrams.diagrams import rbd_formula_list, rbd_list_meaning, rbd_struct_list
from theories.block_diagrams.lifetimes import cs, exp_lifetimes, list_prob_working_events_of_exp
from theories.block_diagrams.lifetimes import working_events
from theories.block_diagrams.structures import parallel_of, series_of
from theories.cause_consequence import classes
from theories.cause_consequence.boxes import CONSEQ_BOX
from theories.cause_consequence.classes import all_paths, class_formula, length_all_paths
from theories.cause_consequence.classes import length_paths_with_no, paths_with_no, prob_class_of_indep_blocks
from theories.fault_trees.voting import binomial

theory = Theory("A smart grid", uses=[classes.theory, lifetimes.theory])

E14 = Erratum(
    "E14",
    printed="Table VI gives 35.7443052783e-2, 13.9295728515e-11 and 24.9995145396e-16 for 25%, 75% and 87.5% "
    "of the load shed.",
    fault="Only the last two or three of the twelve digits differ: the figures are too high by about 2 or 3 "
    "parts in 10¹⁰, which has no practical effect. The table's other three rows are right in every digit.",
    correction="35.7443052679e-2, 13.9295728485e-11 and 24.9995145338e-16.",
    origin="The paper. The cause is not known; the rows that agree are the ones that the authors' script "
    "evaluates numerically.",
)

WIND, SOLAR = "ABCD", "EFGH"
FARMS = {name: Var(name, Xs.sort) for name in WIND + SOLAR}
RATES = {name: Var(f"c{name}", REALS) for name in FARMS}
DIAGRAMS = [
    (parallel_of if name in WIND else series_of)(working_events(p, units, t)) for name, units in FARMS.items()
]
_unit_reliabilities = list_map(Lambda(c, exp(-(c * t))), cs)

wind_farm_reliability = theory.definition(
    "wind_farm_reliability",
    [cs, t],
    in_parallel(_unit_reliabilities),
    "The reliability of turbines in parallel, from their rates.",
    notation="R_wind({0}, {1})",
)
solar_farm_reliability = theory.definition(
    "solar_farm_reliability",
    [cs, t],
    list_prod(_unit_reliabilities),
    "The reliability of panels in series, from their rates.",
    notation="R_solar({0}, {1})",
)
grid_farms = theory.definition(
    "grid_farms",
    [p, *FARMS.values(), t],
    rbd_struct_list(p, DIAGRAMS),
    "For each of the eight farms, the event that it supplies power at time t.",
    opaque=True,
)
_farms = grid_farms(p, *FARMS.values(), t)
load_shed = theory.definition(
    "load_shed",
    [p, *FARMS.values(), t, k],
    CONSEQ_BOX(p, paths_with_no(p, _farms, k)),
    "The consequence box of the paths on which k farms are down, and k eighths of the load are shed.",
    opaque=True,
)

_RELIABILITIES = {
    name: (wind_farm_reliability if name in WIND else solar_farm_reliability)(RATES[name], t)
    for name in FARMS
}
_blocks = flat([working_events(p, units, t) for units in FARMS.values()])
_GRID = [
    *independent_events(_blocks),
    *[exp_lifetimes(p, FARMS[name], RATES[name]) for name in FARMS],
    t >= 0,
]
_prob_shed = prob(p, load_shed(p, *FARMS.values(), t, k))
_COUNTS = range(len(FARMS) + 1)


@theory.theorem(
    shows=And(
        length(all_paths(p, _farms)) == 2 ** len(FARMS),
        *[length(paths_with_no(p, _farms, down)) == comb(len(FARMS), down) for down in _COUNTS],
    )
)
def smart_grid_path_counts(proof: Proof) -> None:
    """The diagram has 256 paths, and this is how they fall into the nine classes."""
    eight = proof.know(proof.equation(length(_farms), grid_farms, rbd_struct_list, length))
    proof.know(proof.equation(power(2, len(FARMS)), power))
    complete = proof.have(length(all_paths(p, _farms)) == 2 ** len(FARMS), length_all_paths)
    proof.rewrite(complete, length_paths_with_no, eight, binomial)


@theory.theorem(given=_GRID, shows=_prob_shed == class_formula(list(_RELIABILITIES.values()), k))
def prob_load_shed(proof: Proof) -> None:
    """The probability of each class, for all rates."""
    proof.know(proof.equation(rbd_blocks_list(DIAGRAMS), rbd_blocks_list, rbd_blocks, rbd_list_meaning))
    equations = [proof.use(prob_class_of_indep_blocks(ds=DIAGRAMS))]
    each_farm = proof.have(And(*[all_events(p, working_events(p, units, t)) for units in FARMS.values()]))
    for index, name in enumerate(FARMS):
        proof.know(conjunct(each_farm, index))
        equations.append(proof.use(list_prob_working_events_of_exp(Xs=FARMS[name], cs=RATES[name])))
    formulas = rbd_formula_list, rbd_formula, rbd_list_meaning, wind_farm_reliability, solar_farm_reliability
    proof.rewrite(load_shed, grid_farms, *equations, *formulas)


_over_pairs = reduce(
    add,
    [
        reduce(mul, [1 - each if name in down else each for name, each in _RELIABILITIES.items()])
        for down in combinations(FARMS, 2)
    ],
)


@theory.theorem(given=_GRID, shows=substitute(_prob_shed, {k: to_term(2)}) == _over_pairs, paper="ccd.thm26")
def prob_quarter_load_shed(proof: Proof) -> None:
    """A quarter of the load is shed if just two farms are down: a sum over the 28 pairs."""
    proof.by_algebra(proof.use(prob_load_shed), class_formula)


def _rates_of(farm: str) -> Term:
    return to_term([rate for name, rate in failure_rates("smart_grid").items() if name.startswith(farm)])


#: The paper's grid: the units of the model file, after one year.
TABLE_VALUES = {t: real(1), **{RATES[name]: _rates_of(name) for name in FARMS}}
_TABLE_GRID = [substitute(each, TABLE_VALUES) for each in _GRID[:-1]]


def _shed_in_table(down: int | Term) -> Term:
    return substitute(_prob_shed, {k: to_term(down), **TABLE_VALUES})


_table_reliabilities = [substitute(each, TABLE_VALUES) for each in _RELIABILITIES.values()]


@theory.theorem(given=_TABLE_GRID, shows=_shed_in_table(k) == class_formula(_table_reliabilities, k))
def prob_load_shed_in_table(proof: Proof) -> None:
    """Each class at the paper's rates, after one year."""
    proof.use(prob_load_shed(**{variable.data: value for variable, value in TABLE_VALUES.items()}))


def by_table(proof: Proof, down: int) -> None:
    """Close a numerical claim about the class in which so many farms are down."""
    formulas = wind_farm_reliability, solar_farm_reliability, list_map, list_prod, one_minus_list
    proof.rewrite(proof.use(prob_load_shed_in_table(k=down)), class_formula, *formulas)
    proof.by_numerics()


def _figure(down: int, digits: list[str]) -> Lemma:
    def script(proof: Proof) -> None:
        by_table(proof, down)

    script.__doc__ = f"The probability that {down * 12.5:g}% of the load is shed after one year."
    claim = And(*[approximately(_shed_in_table(down), each) for each in digits])
    return theory.theorem(given=_TABLE_GRID, shows=claim, name=f"load_shed_{_label(down)}_percent")(script)


def _label(down: int) -> str:
    return f"{down * 12.5:g}".replace(".", "_")


def _misprint(down: int, digits: str) -> Lemma:
    def script(proof: Proof) -> None:
        """The printed figure is not right in all of its twelve digits."""
        by_table(proof, down)

    script.__name__ = f"load_shed_{_label(down)}_percent_misprint"
    printed = approximately(substitute(_prob_shed, {k: to_term(down)}), digits)
    return theory.refutation(printed=printed, given=_GRID, at=TABLE_VALUES)(script)


_FIGURES = (
    "0.110791226877009",
    "0.324963936846695",
    "0.357443052678987",
    "0.174752181983389",
    "0.0320461517210232",
    "3.44975359870325e-6",
    "1.39295728485334e-10",
    "2.49995145337858e-15",
    "1.68254717074163e-20",
)
# Table VI, by the number of farms that are down.
_RIGHT = {0: "11.0791226877e-2", 1: "32.4963936847e-2", 8: "16.8254717074e-21"}
_MISPRINTED = {2: "35.7443052783e-2", 6: "13.9295728515e-11", 7: "24.9995145396e-16"}

#: One theorem for each class, with 15 digits, and with the paper's 12 where those are right.
CLASSES = [_figure(down, [_FIGURES[down], *filter(None, [_RIGHT.get(down)])]) for down in _COUNTS]
for _down in _RIGHT:
    theory.result(f"ccd.table6.{_label(_down)}", CLASSES[_down])
for _down, _printed in _MISPRINTED.items():
    _wrong = _misprint(_down, _printed)
    theory.result(
        f"ccd.table6.{_label(_down)}", CLASSES[_down], counterexample=_wrong, erratum=E14, fault="rounding"
    )
