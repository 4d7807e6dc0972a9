"""A way to prove the equations of a chain whose states can be listed, with any terms as its rates.

`by_listed_states` proves a goal `hitting_time(...)` or `gain(...)` from a table of the states, with the
value that each unknown function has in them. The solver sees to the guards and the updates, with the
values as mere letters. Each state's linear equations are then identities of rational functions.

Main results: `invariant_of_closed`.
"""

from theories.prelude import *
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple
from formal import kernel
from formal.tactics.syntax import fresh
from theories.markov.commands import ONE, S, assign, commands, drift, entry_rate, invariant, move, moves
from theories.markov.commands import one_on, s, starts, weighted

theory = Theory("Chains with listed states", uses=imported_theories())

I = Var("I", S.sort)


@theory.theorem(shows=weighted(moves, one_on(S)) >= 0)
def weighted_one_on_nonneg(proof: Proof) -> None:
    """The rate into a set is not negative."""
    proof.induct(moves, move)


_KEPT = ForAll(s, Implies(I(s), And(weighted(commands(s), one_on(I)) == weighted(commands(s), ONE), S(s))))


@theory.theorem(
    given=[weighted(starts, one_on(I)) == weighted(starts, ONE), _KEPT], shows=invariant(commands, starts, S)
)
def invariant_of_closed(proof: Proof) -> None:
    """What holds on a set that has the starts, and that all moves lead back into, is invariant."""
    proof.rewrite(invariant)
    proof.witness(I)
    _, closed = proof.parts()
    closed.fix(s)
    closed.by(drift, weighted_one_on_nonneg(moves=commands(s), S=I), only=[at(closed.fact(_KEPT), s)])


class Listed(NamedTuple):
    """A state: what singles it out, whether it is in the set, and each enabled command's rate and target."""

    condition: Term
    inside: bool
    moves: Sequence[tuple[Term, int]]


def _total(terms: Sequence[Term]) -> Term:
    return reduce(kernel.ADD, terms) if terms else real(0)


def _drift(table: Sequence[Listed], values: Sequence[Term], number: int) -> Term:
    leaving = table[number].moves
    reached = _total([rate * values[target] for rate, target in leaving])
    return reached - values[number] * _total([rate for rate, _ in leaving])


def by_listed_states(
    proof: Proof,
    state: Term,
    table: Sequence[Listed],
    firsts: Sequence[tuple[Term, int]],
    solutions: Sequence[Sequence[Term]],
) -> None:
    """Close a goal `hitting_time` by the solutions [h], or a goal `gain` by the solutions [g, h].

    The table's conditions speak of `state`, and `firsts` has each start's probability and number. It
    must be known that no rate or probability is negative, and that no denominator is 0.
    """
    goal, written = proof.goal, (weighted, one_on, drift, entry_rate, assign)
    weights = dict.fromkeys([*_rates(goal.args[0](state)), *_rates(goal.args[1])])
    signs = [proof.derive(weight >= 0) for weight in weights]
    letters = [[fresh(REAL, "h") for _ in table] for _ in solutions]
    equations = [_equations(goal, table, letters, number) for number in range(len(table))]
    start = _total([chance * letters[0][number] for chance, number in firsts]) == goal.args[3]
    needs = [start, *[each for some in equations for each in some]]

    general = proof.subproof(goal, [*signs, *map(kernel.assume, needs)])
    general.rewrite(_symbol(goal))
    for some in letters:
        cases = zip(table[::-1], some[::-1], strict=True)
        general.witness(Lambda(state, reduce(lambda rest, a: If(a[0].condition, a[1], rest), cases, real(0))))
    kept, begins = general.parts()
    begins.rewrite(*written)
    begins.by(only=[*signs, start])
    listed = Lambda(state, Or(*[each.condition for each in table]))
    rule = invariant_of_closed(
        **dict(zip(("commands", "starts", "S"), kept.goal.args, strict=True)), I=listed
    )
    held, closed = rule.conclusion.args[0].args
    with kept.claim(held) as block:
        block.rewrite(*written)
        block.by(only=signs)
    with kept.claim(closed) as block:
        block.fix(point := fresh(state.sort, "s"))
        block.assume()
        block.rewrite(*written)
        conditions = [substitute(each.condition, {state: point}) for each in table]
        branches = block.cases(*conditions) if len(table) > 1 else [block]
        for case, condition, own in zip(branches, conditions, equations, strict=True):
            case.by(only=[condition, *signs, *own], depth=0)
    kept.use(rule)

    theorem = general.qed()
    for need in reversed(needs):
        theorem = kernel.discharge(need, theorem)
    values = zip([a for some in letters for a in some], [a for some in solutions for a in some], strict=True)
    theorem = kernel.instantiate(theorem, dict(values))
    for _ in needs:
        theorem = kernel.modus_ponens(theorem, proof.identity(*theorem.conclusion.args[0].args))
    proof.close(lambda: theorem)


def _rates(listed: Term) -> list[Term]:
    """The weights in a written list of moves."""
    return [listed.args[0].args[1].args[0], *_rates(listed.args[1])] if listed.args else []


def _symbol(term: Term) -> Symbol:
    assert isinstance(term.head, Symbol)
    return term.head


def _equations(goal: Term, table: Sequence[Listed], values: Sequence[Sequence[Term]], at: int) -> list[Term]:
    """The linear equations of one state."""
    here, change = table[at], _drift(table, values[-1], at)
    if len(values) == 1:
        return [values[0][at] == 0, change == 0] if here.inside else [change == -1]
    earned = real(int(here.inside))
    if goal.args[2].head is entry_rate:
        earned = _total([rate for rate, target in here.moves if table[target].inside and not here.inside])
    return [earned + change == values[0][at], _drift(table, values[0], at) == 0]
