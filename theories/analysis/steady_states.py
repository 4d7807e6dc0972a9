"""The probability of a circuit tends to its count at the limits of its inputs' probabilities.

A course of events is the set of all pairs (t, ω) for which an event holds at the time t. Set operations act
on courses as they do at each time, so one count of a circuit of courses speaks of all times at once. It is
weighted by each input's probability in the long run, and the count is continuous in its weights.

Main definitions: `course`, `at_time`, `long_run_prob`.
Main results: `counts_tend_to`, `prob_tends_to_of_counts`, `limit_bounds_of_counts`.
Reference: R. E. Barlow and F. Proschan, "Statistical Theory of Reliability and Life Testing", 1975.
"""

from theories.prelude import *
from formal.tactics.derived import split
from theories.analysis import counting
from theories.analysis.counting import (
    BY_PROBABILITY,
    OMEGA,
    at_least_of,
    counts,
    lower,
    prob_of_counts,
    upper,
)
from theories.analysis.counting import x0, x1
from theories.foundations.calculus import limits
from theories.foundations.calculus.definitions import at_infinity, f, g, h, limit, tends_to
from theories.foundations.calculus.limits import eventually_gt, have_eventually, limit_eq, tends_to_add
from theories.foundations.calculus.limits import tends_to_congr, tends_to_const, tends_to_mul, tends_to_sub
from theories.independence.families import history

theory = Theory("Circuits in the long run", uses=[counting.theory, limits.theory])

_point = Var("point", Pair(REAL, OUTCOME))
COURSE = Set(_point.sort)
H, K, K1, K0 = Vars("H K K1 K0", COURSE)
Hs, inputs = Var("Hs", List(COURSE)), Var("inputs", Fun(REAL, L.sort))

course = theory.definition(
    "course",
    [history],
    Lambda(_point, member(SND(_point), history(FST(_point)))),
    "The pairs of a time and an outcome at which the event of that time holds.",
    opaque=True,
)
at_time = theory.definition(
    "at_time", [H, t], Lambda(omega, member(pair(t, omega), H)), "A course's event at a time.", opaque=True
)
all_at_time = theory.recursive(
    "all_at_time",
    [Hs.sort, REAL, L.sort],
    lambda each: [each([], t) == [], each(cons(H, Hs), t) == cons(at_time(H, t), each(Hs, t))],
    "The event of each course at a time.",
)
_PROBABILITY = Lambda(t, prob(p, at_time(H, t)))
long_run_prob = theory.definition(
    "long_run_prob",
    [p, H],
    limit(_PROBABILITY, at_infinity),
    "The limit of the probability of a course's event, if there is one.",
    opaque=True,
)
all_settle = theory.recursive(
    "all_settle",
    [SPACE, Hs.sort, BOOL],
    lambda each: [
        each(p, []) == TRUE,
        each(p, cons(H, Hs)) == And(tends_to(_PROBABILITY, at_infinity, long_run_prob(p, H)), each(p, Hs)),
    ],
    "The probability of each course's event has a limit.",
)
ALL_TIMES, IN_THE_LONG_RUN = course(Lambda(t, OMEGA)), Lambda(H, long_run_prob(p, H))


def prob_tends_to(event: Term, value: Term | int) -> Term:
    """P(event) → value as t → ∞."""
    return tends_to(Lambda(t, prob(p, event)), at_infinity, value)


@theory.theorem(shows=at_time(course(history), t) == history(t))
def at_time_course(proof: Proof) -> None:
    """A course gives back the events that it was made from."""
    proof.rewrite(at_time, course)


@theory.theorem(shows=at_time(empty(_point.sort), t) == NOTHING)
def at_time_empty(proof: Proof) -> None:
    """The empty course."""
    proof.rewrite(at_time)
    proof.ext(omega)


two_courses = theory.section(at_time(H, t) == A, at_time(K, t) == B)


def _pointwise(name: str, joined: Term, event: Term) -> Lemma:
    @two_courses.theorem(shows=at_time(joined, t) == event, name=f"at_time_{name}")
    def script(proof: Proof) -> None:
        """The operation acts at each time."""
        proof.rewrite(*(reverse(proof.fact(each)) for each in (at_time(H, t) == A, at_time(K, t) == B)))
        proof.rewrite(at_time)
        proof.ext(omega)

    return script


at_time_union = _pointwise("union", H | K, A | B)
at_time_inter = _pointwise("inter", H & K, A & B)
at_time_diff = _pointwise("diff", H - K, A - B)


@theory.theorem(shows=all_at_time([], t) == [])
def all_at_time_nil(proof: Proof) -> None:
    """No courses."""


@theory.theorem(
    given=[at_time(H, t) == A, all_at_time(Hs, t) == L], shows=all_at_time(cons(H, Hs), t) == cons(A, L)
)
def all_at_time_cons(proof: Proof) -> None:
    """One more course."""


@theory.theorem(
    given=[at_time(K, t) == B, all_at_time(Hs, t) == L],
    shows=at_time(at_least_of(K, k, Hs), t) == at_least_of(B, k, L),
)
def at_time_at_least(proof: Proof) -> None:
    """So does a vote."""
    none, step = proof.induct(Hs, H, generalising=[k, L])
    none.by(at_least_of, at_time_empty(), at_least_of(B, k, []))
    (hypothesis,) = step.forget(step.hypothesis)
    rest, first = all_at_time(Hs, t), at_time(H, t)
    (enough, same), (nearly, fewer) = (
        step.use(at(hypothesis, each, rest)).conclusion.args for each in (k, k - 1)
    )
    step.use(at_time_inter(A=first, K=nearly.args[0], B=fewer))
    step.use(at_time_union(H=H & nearly.args[0], A=first & fewer, K=enough.args[0], B=same))
    step.by(at_least_of, at_least_of(B, k, cons(first, rest)), depth=1)


_FROM_THE_START = ForAll(t, Implies(t >= 0, prob(p, history(t)) == f(t)))


@theory.theorem(given=[_FROM_THE_START, tends_to(f, at_infinity, l)], shows=prob_tends_to(history(t), l))
def prob_tends_to_of_formula(proof: Proof) -> None:
    """A probability has the limit of its formula."""
    have_eventually(proof, t, at_infinity, f(t) == prob(p, history(t)), eventually_gt(a=0))
    proof.use(tends_to_congr(g=Lambda(t, prob(p, history(t))), F=at_infinity))


@theory.theorem(given=[prob(p, A) == l], shows=prob_tends_to(A, l))
def fixed_prob_tends_to(proof: Proof) -> None:
    """An event that does not depend on the time keeps its probability."""
    proof.rewrite(proof.fact(prob(p, A) == l))
    proof.use(tends_to_const(c=l, F=at_infinity))


@theory.theorem(given=[prob_tends_to(history(t), l)], shows=long_run_prob(p, course(history)) == l)
def long_run_prob_course(proof: Proof) -> None:
    """The weight of an input is the limit of its probability."""
    proof.rewrite(long_run_prob, at_time_course)
    proof.use(limit_eq(f=Lambda(t, prob(p, history(t))), F=at_infinity))


@theory.theorem(shows=all_settle(p, []))
def all_settle_nil(proof: Proof) -> None:
    """No inputs."""


@theory.theorem(
    given=[prob_tends_to(history(t), l), all_settle(p, Hs)], shows=all_settle(p, cons(course(history), Hs))
)
def all_settle_cons(proof: Proof) -> None:
    """One more input whose probability has a limit."""
    proof.rewrite(all_settle, proof.use(long_run_prob_course()), at_time_course)


space = theory.section(prob_space(p))
_ALWAYS_EVENTS = ForAll(t, all_events(p, all_at_time(Hs, t)))


@space.theorem(given=[ForAll(t, is_event(at_time(H, t)))], shows=H <= ALL_TIMES)
def course_of_events_subset(proof: Proof) -> None:
    """A course of events holds only outcomes of the space."""
    (each,) = proof.forget(course_of_events_subset.given[1])
    then = at_time(H, FST(_point))
    with proof.claim(member(_point, ALL_TIMES), fixing=[_point], given=[member(_point, H)]) as block:
        block.use(subset_and_nonneg_of_event(A=then), at(each, FST(_point)))
        block.have(member(SND(_point), then), block.equation(member(SND(_point), then), at_time))
        block.rewrite(course)


def _counted(listed: Term, circuit: Term, function: Term, value: Term) -> Term:
    each_time = counts(OMEGA, BY_PROBABILITY, all_at_time(listed, t), at_time(circuit, t), function(t))
    return And(ForAll(t, each_time), tends_to(function, at_infinity, value))


_COUNT = counts(ALL_TIMES, IN_THE_LONG_RUN, Hs, K, x)


@space.theorem(given=[_ALWAYS_EVENTS, all_settle(p, Hs), _COUNT], shows=Exists(f, _counted(Hs, K, f, x)))
def counts_tend_to(proof: Proof) -> None:
    """The count is continuous: the counts at each time tend to the count at the limits of the weights."""
    none, step = proof.induct(Hs, H, generalising=[K, x])
    ends = none.unfolded(counts(ALL_TIMES, IN_THE_LONG_RUN, [], K, x))
    none.witness(Lambda(t, x))
    each_time, tends = none.parts()
    each_time.fix(t)
    each_time.rewrite(all_at_time, counts)
    each_time.by(ends, at_time_course(history=Lambda(t, OMEGA)), at_time_empty(), alone=True)
    tends.use(tends_to_const(c=x, F=at_infinity))

    hypothesis, events_always = step.forget(step.hypothesis, substitute(_ALWAYS_EVENTS, {Hs: cons(H, Hs)}))
    for claim in is_event(at_time(H, t)), all_events(p, all_at_time(Hs, t)):
        with step.claim(claim, fixing=[t]) as block:
            block.by(at(events_always, t), alone=True)
    known = step.unfolded(counts(ALL_TIMES, IN_THE_LONG_RUN, cons(H, Hs), K, x))
    known = step.use(known, step.use(course_of_events_subset()))
    for variable in K1, K0, x1, x0:
        known = step.obtain(variable, known.conclusion.args[0](variable), known)
    shape, total = (step.know(each) for each in split(known)[:2])
    for each in split(known)[2:] + split(step.unfolded(all_settle(p, cons(H, Hs)))):
        step.know(each)
    halves = []
    for half, value, function in (K1, x1, g), (K0, x0, h):
        found = step.obtain(
            function, _counted(Hs, half, function, value), step.use(at(hypothesis, half, value))
        )
        halves.append(conjunct(found, 0))
        step.know(conjunct(found, 1))
    first, weight, one = at_time(H, t), long_run_prob(p, H), Lambda(t, real(1))
    step.witness(Lambda(t, prob(p, first) * g(t) + (1 - prob(p, first)) * h(t)))
    each_time, tends = step.parts()
    each_time.fix(t)
    each_time.keep()
    high, low = at_time(K1, t), at_time(K0, t)
    each_time.use(at_time_inter(A=first, K=K1, B=high))
    each_time.use(at_time_diff(H=K0, A=low, K=H, B=first))
    each_time.use(at_time_union(H=H & K1, A=first & high, K=K0 - H, B=low - first))
    each_time.have(at_time(K, t) == (first & high) | (low - first), shape)
    each_time.rewrite(all_at_time)
    each_time.suffices(each_time.equation(each_time.goal, counts).conclusion.args[1], counts)
    each_time.assume()
    for value in high, low, g(t), h(t):
        each_time.witness(value)
    each_time.by(*(at(each, t) for each in halves), depth=0)
    tends.rewrite(total)
    tends.know(tends_to_const(c=1, F=at_infinity))
    rest = tends.use(tends_to_sub(f=one, l=1, g=_PROBABILITY, m=weight, F=at_infinity)).conclusion.args
    left = tends.use(tends_to_mul(f=_PROBABILITY, l=weight, m=x1, F=at_infinity)).conclusion.args
    right = tends.use(tends_to_mul(f=rest[0], l=rest[2], g=h, m=x0, F=at_infinity)).conclusion.args
    tends.use(tends_to_add(f=left[0], l=left[2], g=right[0], m=right[2], F=at_infinity))


_AT_EACH_TIME = ForAll(
    t,
    And(
        all_at_time(Hs, t) == inputs(t),
        at_time(K, t) == history(t),
        all_events(p, inputs(t)),
        mutual_indep(p, inputs(t)),
    ),
)
independent_courses = space.section(_AT_EACH_TIME, all_settle(p, Hs))


@independent_courses.theorem(given=[_COUNT], shows=prob_tends_to(history(t), x))
def prob_tends_to_of_counts(proof: Proof) -> None:
    """Over inputs that are independent at each time, a circuit's probability tends to its long-run count."""
    (each_time,) = proof.forget(_AT_EACH_TIME)
    with proof.claim(all_events(p, all_at_time(Hs, t)), fixing=[t]) as block:
        block.by(at(each_time, t), alone=True)
    found = proof.obtain(f, _counted(Hs, K, f, x), proof.use(counts_tend_to()))
    proof.keep(prob_space(p), proof.know(conjunct(found, 1)))
    with proof.claim(prob(p, history(t)) == f(t), fixing=[t], given=[t >= 0]) as block:
        block.know(at(each_time, t))
        block.know(at(conjunct(found, 0), t))
        block.use(prob_of_counts(L=inputs(t), E=history(t), x=f(t)))
    proof.use(prob_tends_to_of_formula(l=x))


_ENCLOSED = And(_COUNT, And(lower <= x, x <= upper))
_LIMIT = limit(Lambda(t, prob(p, history(t))), at_infinity)


@independent_courses.theorem(
    given=[Exists(x, _ENCLOSED), And(a <= lower, upper <= b)],
    shows=And(prob_tends_to(history(t), _LIMIT), And(a <= _LIMIT, _LIMIT <= b)),
)
def limit_bounds_of_counts(proof: Proof) -> None:
    """Bounds on the long-run count show that the probability has a limit, and bound it."""
    proof.obtain(x, _ENCLOSED)
    tends = proof.use(prob_tends_to_of_counts())
    proof.rewrite(proof.use(limit_eq(f=tends.conclusion.args[0], F=at_infinity, l=x)))


@theory.theorem(
    given=[tends_to(f, at_infinity, x), And(lower <= x, x <= upper), And(a <= lower, upper <= b)],
    shows=And(
        tends_to(f, at_infinity, limit(f, at_infinity)),
        And(a <= limit(f, at_infinity), limit(f, at_infinity) <= b),
    ),
)
def limit_bounds_of_tends_to(proof: Proof) -> None:
    """Bounds on a term that a function tends to are bounds on its limit."""
    proof.rewrite(proof.use(limit_eq(F=at_infinity, l=x)))
