"""The inspected chain of some written commands, which keeps its note in one more numbered variable.

That variable is 0 while the chain runs. The look sets it to 2 within the set, and to 1 outside it. The lemmas
that end in `_nil` and `_cons` establish the hypotheses of the main result, move by move.

Main results: `time_average_between`.
"""

from theories.prelude import *
from formal.kernel import PAIR
from formal.kernel.chains import STATE

from theories.markov.commands import assign, invariant, one_on, transient, weighted
from theories.markov.inspection import RESCALED, average_between, time_average_between_of_transient
from theories.markov.processes import in_states, markov_process
from theories.markov.small_chains import invariant_of_closed

theory = Theory("Commands with an inspection", uses=imported_theories())

_CHANGE, _MOVE = Pair(INT, INT), Pair(BOOL, Pair(REAL, STATE.sort))
s, u, f, S = STATE, Var("u", STATE.sort), Var("f", Fun(STATE.sort, REAL)), Var("S", Set(STATE.sort))
moves, others, starts = Vars("moves others starts", List(_MOVE))
commands, inspected = Vars("commands inspected", Fun(STATE.sort, moves.sort))
move, changes = Var("move", _MOVE), Var("changes", List(_CHANGE))
guard, runs = Vars("guard runs", BOOL)
Z = Var("Z", Fun(REAL, Fun(OUTCOME, STATE.sort)))
rest = Var("rest", _MOVE.args[1])
#: The chain runs, and it has noted that it was in the set.
RUNNING, NOTED = s(n) == 0, s(n) == 2
_LOOK = assign(s, cons(PAIR(n, If(S(s), 2, 1)), nil(_CHANGE)))


def _only_if(condition: Term, guarded: Term, plain: Term) -> Term:
    return ForAll(f, weighted(guarded, f) == If(condition, weighted(plain, f), 0))


@theory.theorem(shows=_only_if(runs, nil(_MOVE), nil(_MOVE)))
def guarded_nil(proof: Proof) -> None:
    """No moves have no weight."""
    proof.fix(f)


@theory.theorem(
    given=[_only_if(runs, others, moves)],
    shows=_only_if(runs, cons(PAIR(And(guard, runs), rest), others), cons(PAIR(guard, rest), moves)),
)
def guarded_cons(proof: Proof) -> None:
    """A condition that is added to every guard switches all the moves on or off."""
    proof.fix(f)
    proof.by(at(proof.fact(_only_if(runs, others, moves)), f))


@theory.theorem(shows=assign(s, nil(_CHANGE))(n) == s(n))
def unassigned_nil(proof: Proof) -> None:
    """No changes leave each variable as it is."""
    proof.rewrite(assign)


@theory.theorem(given=[assign(s, changes)(n) == k, i < n], shows=assign(s, cons(PAIR(i, j), changes))(n) == k)
def unassigned_cons(proof: Proof) -> None:
    """A change to an earlier variable leaves a later one as it is."""
    proof.rewrite(assign)


def _all_give(listed: Term, value: Value) -> Term:
    return every(Lambda(move, SND(SND(move))(n) == value), listed)


@theory.theorem(shows=_all_give(nil(_MOVE), j))
def targets_nil(proof: Proof) -> None:
    """No moves have no targets."""


@theory.theorem(
    given=[_all_give(moves, j), u(n) == j], shows=_all_give(cons(PAIR(guard, PAIR(r, u)), moves), j)
)
def targets_cons(proof: Proof) -> None:
    """One more move gives the variable that value."""


@theory.theorem(
    given=[_all_give(moves, j), j == 0],
    shows=weighted(moves, one_on(Lambda(s, RUNNING))) == weighted(moves, Lambda(s, real(1))),
)
def weighted_running(proof: Proof) -> None:
    """Moves that leave the note at 0 keep the chain running."""
    proof.induct(moves, move)


_UNTOUCHED = ForAll(s, _all_give(commands(s), s(n)))


@theory.theorem(
    given=[_all_give(starts, 0), _UNTOUCHED], shows=invariant(commands, starts, Lambda(s, RUNNING))
)
def invariant_running(proof: Proof) -> None:
    """A variable that no command sets stays 0."""
    (untouched,) = proof.forget(_UNTOUCHED)
    rule = invariant_of_closed(commands=commands, starts=starts, I=Lambda(s, RUNNING), S=Lambda(s, RUNNING))
    proof.use(weighted_running(moves=starts, j=0))
    with proof.claim(rule.conclusion.args[0].args[1]) as each:
        each.fix(s)
        each.assume()
        each.use(weighted_running(moves=commands(s), j=s(n)), at(untouched, s))
    proof.use(rule)


_WRITTEN = ForAll(s, _only_if(RUNNING, inspected(s), cons(PAIR(TRUE, PAIR(eps, _LOOK)), commands(s))))
_ENCLOSED = transient(inspected, starts, one_on(Lambda(s, NOTED)), t, a, b)
_GENERAL = {"Z": Z, "commands": commands, "starts": starts, "S": S, "inspected": inspected}


@theory.theorem(
    given=[
        markov_process(p, Z, commands, starts),
        _WRITTEN,
        _all_give(starts, 0),
        _UNTOUCHED,
        _ENCLOSED,
        And(eps > 0, RESCALED),
    ],
    shows=average_between(Lambda(t, prob(p, in_states(p, Z, S, t)))),
)
def time_average_between(proof: Proof) -> None:
    """The average probability of a set of states, from the bounds for the commands with an inspection."""
    sets = {"running": Lambda(s, RUNNING), "noted": Lambda(s, NOTED)}
    rule = time_average_between_of_transient(**_GENERAL, **sets, look=Lambda(s, _LOOK))
    _, _, moving, looks, *_ = rule.conclusion.args[0].args
    proof.use(invariant_running())
    written, _ = proof.forget(_WRITTEN, _UNTOUCHED)
    with proof.claim(moving) as each:
        each.fix(s, f)
        each.by(only=[at(written, s, f), eps > 0])
    with proof.claim(looks) as each:
        each.fix(s)
        each.rewrite(assign)
        each.by(only=[])
    proof.use(rule)
