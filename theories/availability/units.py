"""Lists of repairable units, at one time and in the long run.

A unit is a component with its failure rate λ and its repair rate μ. The availability of a unit tends to
μ/(λ+μ), and a product of availabilities tends to the product of their limits. Diagrams and gates need no
other facts about limits.

Main definitions: `unit`, `exp_unit`, `avail_event_list`, `unavail_event_list`.
Main results: `availability_converges`, `availability_tends_to`, `list_prob_of_exp_units`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from formal.kernel import constructors
from theories.availability import exponential
from theories.availability.cycles import COMPONENT, X, union_avail_events, union_unavail_events, up
from theories.availability.exponential import RATE_FORMULAS, RATES, avail_exp_at
from theories.availability.exponential import avail_exp_at_of_inst_avail_exp, inst_avail, inst_avail_exp
from theories.availability.exponential import inst_unavail, m, positive_rates, prob_down_of_avail_exp_at
from theories.availability.exponential import steady_state_avail, steady_state_unavail
from theories.block_diagrams import structures
from theories.block_diagrams.structures import xs, xss
from theories.foundations.calculus.decay import exp_decay
from theories.foundations.calculus.definitions import FUNCTION, at_infinity, f, tends_to
from theories.foundations.calculus.limits import eventually_gt, tends_to_congr, tends_to_const, tends_to_mul
from theories.foundations.calculus.sequences import converges_congr, converges_of_tends_to
from theories.foundations.calculus.tactics import have_eventually, take_limit
from theories.foundations.event_lists import EVENTS
from theories.foundations.lists import ITEM, P, g, x, y
from theories.foundations.numbers import s

theory = Theory("Repairable units in the long run", uses=[exponential.theory, structures.theory])

UNIT = datatype("Unit", lambda _: {"unit": {"cycles_of": COMPONENT, "rates_of": RATES}})
unit, _, (cycles_of, rates_of) = constructors(UNIT)[0]
U, V = Vars("U V", UNIT)
Us, Vs = Vars("Us Vs", List(UNIT))
G = Var("G", Fun(ITEM, FUNCTION))

exp_unit = theory.definition(
    "exp_unit",
    [p, U],
    And(positive_rates(rates_of(U)), inst_avail_exp(p, cycles_of(U), rates_of(U))),
    "The unit has positive rates, and the availability that they give at t = 0, 1, 2, …",
)
exp_unit_at = theory.definition(
    "exp_unit_at",
    [p, U, t],
    And(positive_rates(rates_of(U)), avail_exp_at(p, cycles_of(U), rates_of(U), t)),
    "The unit has positive rates, and the availability that they give at time t.",
)
avail_event_list = theory.recursive(
    "avail_event_list",
    [SPACE, Us.sort, REAL, EVENTS],
    lambda each: [
        each(p, [], t) == [],
        each(p, cons(U, Us), t) == cons(union_avail_events(p, cycles_of(U), t), each(p, Us, t)),
    ],
    "For each unit, the event that it is up at time t.",
)
unavail_event_list = theory.recursive(
    "unavail_event_list",
    [SPACE, Us.sort, REAL, EVENTS],
    lambda each: [
        each(p, [], t) == [],
        each(p, cons(U, Us), t) == cons(union_unavail_events(p, cycles_of(U), t), each(p, Us, t)),
    ],
    "For each unit, the event that it is down at time t.",
)


def exp_units(units: Term) -> Term:
    """Each of the units obeys its rates at t = 0, 1, 2, …"""
    return every(Lambda(U, exp_unit(p, U)), units)


def exp_units_at(units: Term, time: Term = t) -> Term:
    """Each of the units obeys its rates at the time."""
    return every(Lambda(U, exp_unit_at(p, U, time)), units)


def at_whole_time(term: Term) -> Term:
    """The term at the time t = n."""
    return substitute(term, {t: to_real(n)})


@theory.theorem(shows=And(cycles_of(unit(X, m)) == X, rates_of(unit(X, m)) == m))
def unit_fields(proof: Proof) -> None:
    """A unit has the cycles and the rates that it was made from."""


@theory.theorem(given=[exp_units(Us), n >= 0], shows=exp_units_at(Us, to_real(n)))
def exp_units_at_whole_time(proof: Proof) -> None:
    """The assumption about all the units, at one whole time."""
    _, step = proof.induct(Us, U)
    step.by(avail_exp_at_of_inst_avail_exp)


_ups, _downs = avail_event_list(p, Us, t), unavail_event_list(p, Us, t)


@theory.theorem(
    given=[prob_space(p), exp_units_at(Us)],
    shows=And(
        all_events(p, _ups),
        all_events(p, _downs),
        list_prob(p, _ups) == list_map(Lambda(U, inst_avail(rates_of(U), t)), Us),
        list_prob(p, _downs) == list_map(Lambda(U, inst_unavail(rates_of(U), t)), Us),
    ),
)
def list_prob_of_exp_units(proof: Proof) -> None:
    """The probabilities that the units are up, and that they are down."""
    _, step = proof.induct(Us, U)
    step.by(prob_down_of_avail_exp_at)


@theory.theorem(shows=avail_event_list(p, append(Us, Vs), t) == append(_ups, avail_event_list(p, Vs, t)))
def avail_event_list_append(proof: Proof) -> None:
    """The events of two lists of units, joined."""
    proof.by_induction(Us)


repairable = theory.section(positive_rates(m), variables=[X, x, y])


@repairable.theorem(given=[t > 0], shows=And(inst_avail(m, t) > 0, inst_avail(m, t) < 1))
def inst_avail_strictly_between(proof: Proof) -> None:
    """After time 0, a unit is neither surely up nor surely down."""
    exponent, share = -((FST(m) + SND(m)) * t), steady_state_unavail(m)
    proof.have(And(share > 0, steady_state_avail(m) > 0, share + steady_state_avail(m) == 1), *RATE_FORMULAS)
    proof.have(
        And(exp(exponent) > 0, exp(exponent) < 1),
        exp_pos,
        exp_lt_of_lt,
        exp_zero,
    )
    proof.by(inst_avail)


@repairable.theorem(
    shows=And(
        tends_to(Lambda(t, inst_avail(m, t)), at_infinity, steady_state_avail(m)),
        tends_to(Lambda(t, inst_unavail(m, t)), at_infinity, steady_state_unavail(m)),
    )
)
def transient_dies_out(proof: Proof) -> None:
    """The two formulas tend to μ/(λ+μ) and λ/(λ+μ)."""
    proof.use(exp_decay(r=FST(m) + SND(m)))
    proof.rewrite(inst_avail, inst_unavail)
    for part in proof.parts():
        function, _, value = part.goal.args
        take_limit(part, function, at_infinity, equals=value)


@theory.theorem(
    given=[tends_to(f, at_infinity, l), ForAll(n, Implies(n >= 0, s(n) == f(to_real(n))))],
    shows=converges(s, l),
)
def converges_of_samples(proof: Proof) -> None:
    """A sequence that samples a function at 0, 1, 2, … has the function's limit."""
    proof.use(converges_of_tends_to)
    proof.use(converges_congr, N=0)


@repairable.theorem(
    given=[inst_avail_exp(p, X, m)],
    shows=converges(Lambda(n, at_whole_time(prob(p, up))), steady_state_avail(m)),
    paper="avail.thm2",
)
def availability_converges(proof: Proof) -> None:
    """The availability at t = 0, 1, 2, … tends to the steady state μ/(λ+μ)."""
    proof.use(transient_dies_out)
    samples, value = proof.goal.args
    with proof.claim(at_whole_time(prob(p, up) == inst_avail(m, t)), fixing=[n], given=[n >= 0]) as each_time:
        each_time.by(avail_exp_at_of_inst_avail_exp())
    proof.use(converges_of_samples, s=samples, l=value)


_AT_ALL_TIMES = ForAll(t, Implies(t >= 0, avail_exp_at(p, X, m, t)))


@repairable.theorem(
    given=[_AT_ALL_TIMES], shows=tends_to(Lambda(t, prob(p, up)), at_infinity, steady_state_avail(m))
)
def availability_tends_to(proof: Proof) -> None:
    """If the formula holds at all real times, the limit is one over real times too."""
    proof.use(transient_dies_out)
    formula, actual = Lambda(t, inst_avail(m, t)), Lambda(t, prob(p, up))
    with proof.claim(formula(t) == actual(t), fixing=[t], given=[t >= 0]) as each_time:
        each_time.use(at(each_time.fact(_AT_ALL_TIMES), t))
    have_eventually(proof, t, at_infinity, formula(t) == actual(t), eventually_gt(a=0))
    proof.use(tends_to_congr)


def _each_tends_to(items: Term) -> Term:
    return ForAll(x, Implies(mem(x, items), tends_to(G(x), at_infinity, g(x))))


@theory.theorem(
    given=[_each_tends_to(xs)],
    shows=tends_to(Lambda(t, prod_over(Lambda(x, G(x)(t)), xs)), at_infinity, prod_over(g, xs)),
)
def tends_to_prod_over(proof: Proof) -> None:
    """A product of any number of factors tends to the product of their limits."""
    empty, step = proof.induct(xs, y)
    empty.rewrite(prod_over)
    empty.use(tends_to_const)
    step.use(at(step.fact(_each_tends_to(cons(y, xs))), y))
    step.use(step.hypothesis)
    step.rewrite(prod_over)
    rest = Lambda(t, prod_over(Lambda(x, G(x)(t)), xs))
    step.use(tends_to_mul, g=rest)


@theory.theorem(given=[every(P, xs), mem(x, xs)], shows=member(x, P))
def holds_of_every(proof: Proof) -> None:
    """What holds of every item holds of any one."""
    proof.by_induction(xs)


@theory.theorem(given=[every(P, flat(xss)), mem(xs, xss)], shows=every(P, xs))
def every_of_every_flat(proof: Proof) -> None:
    """What holds of every item of some lists holds of every item of any one of them."""
    proof.by_induction(xss)
