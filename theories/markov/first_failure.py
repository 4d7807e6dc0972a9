"""A Markov process that stops in a set of states is ever more likely to be in it, which places a quantile.

Main results: `prob_mono_of_stops`, `reaches_between_of_stops`.
"""

from theories.prelude import *
from formal.kernel import PAIR
from theories.analysis.time_measures import reaches_between
from theories.foundations.calculus.integrals import antiderivative_subinterval, le_of_derivative_nonneg
from theories.markov.commands import MOVE, ONE, S, commands, drift, f, moves, one_on, s, weighted
from theories.markov.long_run import PROBABILITY
from theories.markov.processes import between_means, drift_of, mean, prob_in_states, state_mean_antiderivative
from theories.markov.small_chains import weighted_one_on_nonneg
from theories.markov.transient import MARKOV, name_states

theory = Theory("Processes that stop", uses=imported_theories())

guard, stopped = Vars("guard stopped", BOOL)
rest = Var("rest", MOVE.args[1])


def _disabled(some: Term) -> Term:
    return Implies(stopped, ForAll(f, weighted(some, f) == 0))


@theory.theorem(shows=_disabled(nil(MOVE)))
def disabled_nil(proof: Proof) -> None:
    """No moves have no weight."""
    proof.assume()
    proof.fix(f)


@theory.theorem(
    given=[_disabled(moves), Implies(stopped, ~guard)], shows=_disabled(cons(PAIR(guard, rest), moves))
)
def disabled_cons(proof: Proof) -> None:
    """A move whose guard is false adds no weight."""
    proof.assume()
    proof.fix(f)
    proof.by(at(proof.use(proof.fact(_disabled(moves))), f))


STOPS = ForAll(s, Implies(S(s), ForAll(f, weighted(commands(s), f) == 0)))
stopping = theory.section(MARKOV, STOPS)


@theory.theorem(given=[STOPS], shows=ForAll(s, drift(commands, one_on(S), s) >= 0))
def drift_nonneg_of_stops(proof: Proof) -> None:
    """Nothing leaves a set in which no command is enabled."""
    (stops,) = proof.forget(STOPS)
    proof.fix(s)
    with proof.claim(proof.goal, [], [S(s)]) as inside:
        none = inside.use(at(stops, s))
        inside.by(drift, at(none, one_on(S)), at(none, ONE))
    proof.by(drift, weighted_one_on_nonneg(moves=commands(s)), only=[inside.qed()])


@stopping.theorem(given=[0 <= a, a <= b], shows=PROBABILITY(a) <= PROBABILITY(b))
def prob_mono_of_stops(proof: Proof) -> None:
    """The probability of a set in which the process stops never falls."""
    name_states(proof)
    rises = proof.use(drift_nonneg_of_stops())
    proof.forget(STOPS)
    whole, slope = Lambda(t, mean(one_on(S), t)), Lambda(t, mean(drift_of(one_on(S)), t))
    proof.use(state_mean_antiderivative(f=one_on(S)))
    proof.use(antiderivative_subinterval(G=whole, f=slope, a=0, c=a, d=b))
    with proof.claim(slope(x) >= 0, [x], [x > a, x < b]) as each:
        each.by(only=[between_means(each, x, [(1, drift_of(one_on(S)))], 0, at(rises, s))])
    ends = [proof.use(prob_in_states(t=time)) for time in (a, b)]
    proof.by(only=[proof.use(le_of_derivative_nonneg(G=whole, f=slope)), *ends])


@stopping.theorem(
    given=[And(0 <= a, a <= b), PROBABILITY(a) < q, PROBABILITY(b) >= q],
    shows=reaches_between(PROBABILITY, q, a, b),
)
def reaches_between_of_stops(proof: Proof) -> None:
    """So two of its values place a quantile."""
    proof.rewrite(reaches_between)
    proof.fix(x)
    proof.by(prob_mono_of_stops(a=x, b=a), prob_mono_of_stops(a=b, b=x))
