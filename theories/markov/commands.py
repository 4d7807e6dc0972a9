"""Guarded commands, and their generator as a linear map on functions of the state.

A move is a triple (guard, weight, state). `commands(s)` lists the moves out of the state s, whose weights
are rates, and `starts` lists the first states with their probabilities. The kernel defines these terms,
since its explore rule speaks of them. A move of negative weight is never taken.

Main definitions: `weighted`, `drift`, `invariant`, `transient`, `hitting_time`, `gain`, `dot`.
Main results: `weighted_linear`, `drift_by_states`.
"""

from theories.prelude import *
from formal import kernel
from formal.kernel import ALPHA, chains
from formal.tactics.derived import conjoin
from formal.tactics.statements import DEFINITIONS, Definition
from formal.tactics.syntax import conjuncts, fresh, replace
from theories.foundations import lists, numbers

theory = Theory("Guarded commands", uses=[lists.theory, numbers.theory])

for _symbol, _doc in {
    (assign := chains.ASSIGN): "The state with the listed variables changed.",
    (weighted := chains.SUM): "The sum of weight·f(state) over the moves that are enabled.",
    (exp_term := chains.TERM): "The term x^k/k! of the exponential series.",
    (exp_series := chains.SERIES): "The sum of a(k)·x^k/k! over k < n.",
    (one_on := chains.ONE_ON): "The function that is 1 on the set and 0 elsewhere.",
    (drift := chains.DRIFT): "The generator applied to f: the rate at which f changes in the state s.",
    (entry_rate := chains.ENTRY): "The rate at which each state outside the set moves into it.",
    (invariant := chains.INVARIANT): "The set includes one that holds the starts and that no command leaves.",
    (uniformised := chains.REACHES): "Finitely many terms of uniformisation take f at time t to y or more.",
    (transient := chains.TRANSIENT): "Uniformisation puts the mean of f at time t between x and y.",
    (hitting_time := chains.HITTING): "The equations of the mean time to the set give x at the start.",
    (gain := chains.GAIN): "Poisson's equation for f gives the gain x at the start.",
}.items():
    _equations = chains.CHAIN_EQUATIONS[_symbol]
    DEFINITIONS[_symbol] = Definition(_symbol, _equations, _doc, opaque=len(_equations) == 1)
    theory.entries.append(DEFINITIONS[_symbol])

MOVE, VALUES = Pair(BOOL, Pair(REAL, ALPHA)), Fun(ALPHA, REAL)
s, u = Vars("s u", ALPHA)
f, g, h, w = Vars("f g h w", VALUES)
S, states, move = Var("S", Set(ALPHA)), Var("states", List(ALPHA)), Var("move", MOVE)
moves, starts = Vars("moves starts", List(MOVE))
commands = Var("commands", Fun(ALPHA, List(MOVE)))
ONE, _NONE, _K = Lambda(s, real(1)), nil(ALPHA), Var("K", Fun(ALPHA, VALUES))
_weight, _target = FST(SND(move)), SND(SND(move))

just = theory.definition("just_state", [u], Lambda(s, s == u), "The set of one state.", opaque=True)
no_repeats = theory.recursive(
    "no_repeats",
    [states.sort, BOOL],
    lambda fresh: [fresh(_NONE) == TRUE, fresh(cons(s, states)) == And(~mem(s, states), fresh(states))],
    "No item is listed twice.",
)
leads_into = theory.recursive(
    "leads_into",
    [moves.sort, states.sort, BOOL],
    lambda into: [
        into(nil(MOVE), states) == TRUE,
        into(cons(move, moves), states)
        == And(Implies([FST(move), _weight > 0], mem(_target, states)), into(moves, states)),
    ],
    "Every move that can be taken ends in one of the states.",
)
dot = theory.recursive(
    "dot_over",
    [VALUES, VALUES, states.sort, REAL],
    lambda dot: [dot(f, w, _NONE) == 0, dot(f, w, cons(s, states)) == f(s) * w(s) + dot(f, w, states)],
    "The sum of f(s)·w(s) over the states.",
)


def on_states(claim: Term) -> Term:
    """The claim about s holds of each of the `states`."""
    return ForAll(s, Implies(mem(s, states), claim))


def over_states(proof: Proof, claim: Term, *facts: Fact) -> None:
    """Induct on the `states`, where the hypothesis is `on_states(claim)`."""
    _, step = proof.induct(states, u)
    here = step.use(at(step.fact(ForAll(s, Implies(mem(s, cons(u, states)), claim))), u))
    step.have(on_states(claim))
    step.by(*facts, only=[here, step.use(step.hypothesis)])


def conclude_by(proof: Proof, *facts: Theorem) -> None:
    """Close the goal from the facts by linear arithmetic, with each non-linear part as a mere letter."""
    formulas = [proof.goal, *[each.conclusion for each in facts]]
    sides = [side for each in formulas for part in conjuncts(each) for side in part.args]
    letters = {each: fresh(REAL) for side in sides for each in _summands(side)}
    general = kernel.solve(replace(Implies(formulas[1:], proof.goal), letters))
    rule = kernel.instantiate(general, {letter: each for each, letter in letters.items()})
    proof.by(kernel.modus_ponens(rule, conjoin(*facts)), only=[])


def _summands(term: Term) -> list[Term]:
    if term.head in (kernel.ADD, kernel.SUB, kernel.NEG):
        return [each for arg in term.args for each in _summands(arg)]
    return [term] if term.sort is REAL and term.head != "number" else []


@theory.theorem(shows=one_on(S)(s) == If(S(s), real(1), 0), automatic=True, triggers=[one_on(S)(s)])
def one_on_apply(proof: Proof) -> None:
    """The indicator of a set, at a state."""
    proof.rewrite(one_on)


@theory.theorem(shows=just(u)(s) == (s == u), automatic=True, triggers=[just(u)(s)])
def mem_just_state(proof: Proof) -> None:
    """The set of one state holds that state alone."""
    proof.rewrite(just)


@theory.theorem(shows=Exists(c, And(c >= 0, on_states(absolute(f(s)) <= c))))
def bounded_on_states(proof: Proof) -> None:
    """A function is bounded on finitely many states."""
    empty, step = proof.induct(states, u)
    empty.witness(0)
    step.obtain(c, And(c >= 0, on_states(absolute(f(s)) <= c)), step.hypothesis)
    step.witness(c + absolute(f(u)))


_MIXED = h(s) == a * f(s) + b * g(s)


@theory.theorem(
    given=[on_states(_MIXED)], shows=dot(w, h, states) == a * dot(w, f, states) + b * dot(w, g, states)
)
def dot_linear(proof: Proof) -> None:
    """The sum is linear in its second function."""
    over_states(proof, _MIXED)


@theory.theorem(given=[on_states(f(s) * w(s) == g(s) * h(s))], shows=dot(f, w, states) == dot(g, h, states))
def dot_congr(proof: Proof) -> None:
    """Equal terms have equal sums."""
    over_states(proof, f(s) * w(s) == g(s) * h(s))


_POSITIVE = w(s) * (a * f(s) + b * g(s) + c * h(s) + d) >= 0


@theory.theorem(
    given=[on_states(_POSITIVE)],
    shows=a * dot(f, w, states) + b * dot(g, w, states) + c * dot(h, w, states) + d * dot(ONE, w, states)
    >= 0,
)
def dot_combination_nonneg(proof: Proof) -> None:
    """A linear inequality between the terms holds between their sums."""
    _, step = proof.induct(states, u)
    here = step.use(at(step.fact(ForAll(s, Implies(mem(s, cons(u, states)), _POSITIVE))), u))
    step.have(on_states(_POSITIVE))
    rest = step.use(step.hypothesis)
    parts = here.conclusion.args[1] + rest.conclusion.args[1]
    conclude_by(step, here, rest, step.identity(step.goal.args[1], parts, dot))


def _rows(among: Term) -> Term:
    return Lambda(s, dot(f, _K(s), among))


def _columns(among: Term) -> Term:
    return Lambda(u, dot(g, Lambda(s, _K(s)(u)), among))


_others, _first = Var("others", states.sort), Var("first", ALPHA)


@theory.theorem(shows=dot(g, _rows(_others), states) == dot(f, _columns(states), _others))
def dot_swap(proof: Proof) -> None:
    """A double sum may be taken in either order."""
    empty, step = proof.induct(states, _first)
    empty.use(dot_linear(w=f, h=_columns(_NONE), g=f, a=0, b=0, states=_others))
    longer = _columns(cons(_first, states))
    step.use(dot_linear(w=f, h=longer, f=_K(_first), g=_columns(states), a=g(_first), b=1, states=_others))


_AT_STATE = Lambda(u, one_on(just(u))(s))


@theory.theorem(given=[no_repeats(states)], shows=dot(f, _AT_STATE, states) == If(mem(s, states), f(s), 0))
def dot_just_state(proof: Proof) -> None:
    """Summing against the indicators of single states picks out one value."""
    proof.by_induction(states)


@theory.theorem(
    given=[ForAll(s, _MIXED)], shows=weighted(moves, h) == a * weighted(moves, f) + b * weighted(moves, g)
)
def weighted_linear(proof: Proof) -> None:
    """A weighted sum is linear."""
    _, step = proof.induct(moves, move)
    step.by(only=[step.hypothesis, at(step.fact(ForAll(s, _MIXED)), _target)])


@theory.theorem(
    given=[leads_into(moves, states), on_states(absolute(f(s)) <= c)],
    shows=absolute(weighted(moves, f)) <= c * weighted(moves, ONE),
)
def abs_weighted_le(proof: Proof) -> None:
    """A bound on the function bounds its weighted sum."""
    _, step = proof.induct(moves, move)
    rest = step.use(step.hypothesis)
    here = at(step.fact(on_states(absolute(f(s)) <= c)), _target)
    taken = And(FST(move), _weight >= 0)
    bound = step.have(
        Implies(taken, And(_weight * f(_target) <= _weight * c, -_weight * c <= _weight * f(_target))), here
    )
    step.by(only=[rest, bound])


def _to_each(some: Term) -> Term:
    return Lambda(u, weighted(some, one_on(just(u))))


@theory.theorem(
    given=[no_repeats(states), leads_into(moves, states)],
    shows=dot(f, _to_each(moves), states) == weighted(moves, f),
)
def weighted_by_states(proof: Proof) -> None:
    """A weighted sum may be grouped by the state that is reached."""
    empty, step = proof.induct(moves, move)
    empty.use(dot_linear(w=f, h=_to_each(nil(MOVE)), g=f, a=0, b=0))
    share, hit = If(And(FST(move), _weight >= 0), _weight, 0), substitute(_AT_STATE, {s: _target})
    step.use(dot_linear(w=f, h=_to_each(cons(move, moves)), f=hit, g=_to_each(moves), a=share, b=1))
    step.use(dot_just_state(s=_target))


def short_step(start: Term, end: Term, time: Term) -> Term:
    """To first order, the probability of going from one state to another within the time."""
    return one_on(just(end))(start) + time * drift(commands, one_on(just(end)), start)


@theory.theorem(
    given=[no_repeats(states), mem(s, states), leads_into(commands(s), states)],
    shows=dot(f, Lambda(u, short_step(s, u, x)), states) == f(s) + x * drift(commands, f, s),
)
def drift_by_states(proof: Proof) -> None:
    """The generator's matrix, applied to f, is the drift of f."""
    each, stay = Lambda(u, short_step(s, u, x)), 1 - x * weighted(commands(s), ONE)
    mixed = proof.use(
        dot_linear(w=f, h=each, f=_AT_STATE, g=_to_each(commands(s)), a=stay, b=x), drift, only=[]
    )
    own = proof.have(dot(f, _AT_STATE, states) == f(s), dot_just_state())
    moved = proof.use(weighted_by_states(moves=commands(s)))
    proof.rewrite(mixed, own, moved)
    proof.by_algebra(drift)
