"""The failure frequency: the chance of working at t and being down a time x later, over x, as x → 0.

The step of Shannon's expansion holds for it, if the system can only be worse off for a part's failure. Two
parts are too unlikely to change within the same short time. Without repair it is the failure density.

Main definitions: `fails_at`, `failure_frequency`, `fails_at_rate`.
Main results: `fails_at_of_branches`, `fails_at_of_lifetime`, `fails_at_rate_of_exp_dist`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 9.
"""

from theories.prelude import *
from theories.foundations.calculus import derivatives
from theories.foundations.calculus.definitions import f, from_right, g, has_derivative, limit, tends_to
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_near, have_eventually, limit_eq, show_limit
from theories.foundations.calculus.limits import tends_to_const, tends_to_le, tends_to_squeeze, within
from theories.foundations.calculus.steps import obtain_from, show_body, unfold
from theories.foundations.calculus.tactics import differentiate
from theories.foundations.inequalities import quotient_le_quotient, scaled_le
from theories.independence import regrouping
from theories.independence.families import history, indep_families, indep_of_indep_families
from theories.independence.regrouping import diff_mem_sigma, is_event_of_decided, space_mem_sigma
from theories.independence.sigma_algebras import G, H, inter_mem_sigma, sigma

theory = Theory("Failure frequencies", uses=[derivatives.theory, regrouping.theory])

u, v, w = Vars("u v w", REAL)
if_down, if_up = Vars("if_down if_up", history.sort)
SOON = from_right(0)


def entering(events: Term) -> Term:
    """The probability of working at t, and being down at t + x."""
    return prob(p, events(t + x) - events(t))


fails_at = theory.definition(
    "fails_at",
    [p, history, t, w],
    And(
        tends_to(Lambda(x, entering(history) / x), SOON, w),
        tends_to(Lambda(x, prob(p, history(t + x))), SOON, prob(p, history(t))),
    ),
    "At t, the event comes about with the frequency w, and its probability does not jump.",
    opaque=True,
)
failure_frequency = theory.definition(
    "failure_frequency",
    [p, history, t],
    limit(Lambda(x, entering(history) / x), SOON),
    "The chance that the event does not hold at t but does a time x later, over x, as x → 0 from above.",
    opaque=True,
)
fails_at_rate = theory.definition(
    "fails_at_rate",
    [p, history, c],
    ForAll(t, Implies(t >= 0, fails_at(p, history, t, c * (1 - prob(p, history(t)))))),
    "Whenever the part works, it fails at the rate c.",
    opaque=True,
)
ALWAYS_EVENT = ForAll(t, is_event(history(t)))
space = theory.section(prob_space(p))


def _know_limits(proof: Proof, claim: Term) -> None:
    for part in 0, 1:
        proof.know(conjunct(proof.unfolded(claim), part))


@theory.theorem(given=[fails_at(p, history, t, w)], shows=failure_frequency(p, history, t) == w)
def failure_frequency_eq(proof: Proof) -> None:
    """A frequency that exists is the frequency."""
    _know_limits(proof, fails_at(p, history, t, w))
    proof.rewrite(failure_frequency)
    proof.use(limit_eq(f=Lambda(x, entering(history) / x), F=SOON, l=w))


@space.theorem(given=[ALWAYS_EVENT, fails_at(p, history, t, w)], shows=w >= 0)
def frequency_nonneg(proof: Proof) -> None:
    """It is not negative."""
    (events_always,) = proof.forget(ALWAYS_EVENT)
    _know_limits(proof, fails_at(p, history, t, w))
    with proof.claim(entering(history) / x >= 0, fixing=[x], given=[x > 0]) as each:
        each.know(at(events_always, t))
        each.know(at(events_always, t + x))
        each.by(
            conjunct(each.use(subset_and_nonneg_of_event(A=history(t + x) - history(t))), 1), only=[x > 0]
        )
    have_eventually(proof, x, SOON, entering(history) / x >= 0, at(proof.forget(each.qed())[0], x))
    proof.know(tends_to_const(c=0, F=SOON))
    proof.use(tends_to_le(f=Lambda(x, real(0)), g=Lambda(x, entering(history) / x), F=SOON, l=0, m=w))


@theory.theorem(given=[tends_to(Lambda(x, f(x) / x), SOON, w)], shows=tends_to(f, SOON, 0))
def vanishes_of_rate(proof: Proof) -> None:
    """What has a rate tends to 0."""
    by_limit_algebra(proof, Lambda(x, x * (f(x) / x)))


@theory.theorem(given=[has_derivative(g, t, d)], shows=tends_to(Lambda(x, (g(t + x) - g(t)) / x), SOON, d))
def right_slope_of_derivative(proof: Proof) -> None:
    """A derivative is the slope from the right too."""
    known = proof.know(proof.unfolded(has_derivative(g, t, d))).conclusion
    show_limit(proof, eps)
    close = obtain_from(proof, delta, unfold(within(proof, known, eps)))
    proof.keep(delta > 0)
    show_body(proof)
    proof.witness(delta)
    _, each = proof.parts()
    each.fix(x)
    each.assume()
    found = each.use(at(conjunct(close, 1), t + x))
    each.know(each.rewritten(found, each.derive(t + x - t == x, alone=True)))


_GROWS = ForAll(
    x, Implies([0 < x, x < delta], And(history(t) <= history(t + x), prob(p, history(t + x)) == g(x)))
)
_RISE = tends_to(Lambda(x, (g(x) - y) / x), SOON, w)


@space.theorem(
    given=[ALWAYS_EVENT, delta > 0, _GROWS, prob(p, history(t)) == y, _RISE], shows=fails_at(p, history, t, w)
)
def fails_at_of_growing(proof: Proof) -> None:
    """While nothing is mended, the frequency is the slope of the probability."""
    events_always, grows = proof.forget(ALWAYS_EVENT, _GROWS)
    later = prob(p, history(t + x))
    with proof.claim(
        And(entering(history) == g(x) - y, later == g(x)), fixing=[x], given=[0 < x, x < delta]
    ) as each:
        each.know(at(events_always, t))
        each.know(at(events_always, t + x))
        inside = conjunct(each.use(at(grows, x)), 0)
        each.have(history(t + x) & history(t) == history(t), only=[inside])
        each.use(prob_split(A=history(t + x), B=history(t)))
    facts = proof.use(eventually_near(F=SOON)), at(proof.forget(each.qed())[0], x)
    gain = proof.use(vanishes_of_rate(f=Lambda(x, g(x) - y))).conclusion.args[0]
    show_body(proof)
    rate, continuous = proof.parts()
    by_limit_algebra(rate, _RISE.args[0], *facts)
    by_limit_algebra(continuous, Lambda(x, gain(x) + y), *facts)


_FAILED = Lambda(t, fail_event(p, X, t))
_FOLLOWS = ForAll(x, Implies([0 < x, x < delta], prob(p, _FAILED(t + x)) == g(x)))


@space.theorem(
    given=[random_variable(p, X), delta > 0, _FOLLOWS, prob(p, _FAILED(t)) == y, _RISE],
    shows=fails_at(p, _FAILED, t, w),
)
def fails_at_of_lifetime(proof: Proof) -> None:
    """A lifetime's frequency is its density, from the right."""
    (follows,) = proof.forget(_FOLLOWS)
    with proof.claim(substitute(_GROWS, {history: _FAILED})) as each:
        each.fix(x)
        each.by(at(follows, x), fail_event_mono(s=t, t=t + x))
    proof.use(fails_at_of_growing(history=_FAILED))


def slope_of_failure(proof: Proof, rate: Term, age: Term) -> Theorem:
    """Know the slope from the right of an exponential law at this age."""
    law = Lambda(y, 1 - exp(-(rate * y)))
    differentiate(proof, law, age, equals=rate * (1 - law(age)))
    return proof.use(right_slope_of_derivative(g=law, t=age, d=rate * (1 - law(age))))


@theory.theorem(shows=tends_to(Lambda(x, (1 - exp(-(c * x))) / x), SOON, c))
def failing_soon(proof: Proof) -> None:
    """An exponential law starts at its rate."""
    found = slope_of_failure(proof, c, real(0))
    one = proof.have(exp(-(c * 0)) == 1, exp_zero, alone=True)
    with proof.claim(found.conclusion.args[0](x) == proof.goal.args[0](x), fixing=[x]) as same:
        same.by(only=[one])
    by_limit_algebra(proof, found.conclusion.args[0], at(same.qed(), x))


@space.theorem(given=[random_variable(p, X), exp_dist(p, X, c)], shows=fails_at_rate(p, _FAILED, c))
def fails_at_rate_of_exp_dist(proof: Proof) -> None:
    """An exponential lifetime."""
    show_body(proof)
    proof.fix(t)
    proof.assume()
    now = proof.use(prob_fail_of_exp_dist())
    proof.rewrite(now)
    slope = slope_of_failure(proof, c, t).conclusion.args[2]
    later = Lambda(x, 1 - exp(-(c * (t + x))))
    with proof.claim(prob(p, _FAILED(t + x)) == later(x), fixing=[x], given=[0 < x, x < 1]) as each:
        each.use(prob_fail_of_exp_dist(t=t + x))
    proof.use(fails_at_of_lifetime(delta=1, g=later, y=now.conclusion.args[1], w=slope))


@space.theorem(shows=fails_at(p, Lambda(t, A), t, 0))
def fails_at_const(proof: Proof) -> None:
    """An event that does not depend on the time never comes about."""
    show_body(proof)
    rate, continuous = proof.parts()
    never = rate.derive(prob(p, A - A) == 0, rate.derive(A - A == NOTHING), prob_empty)
    by_limit_algebra(rate, Lambda(x, real(0)), never)
    continuous.know(tends_to_const(c=prob(p, A), F=SOON))


@space.theorem(shows=fails_at_rate(p, Lambda(t, A), 0))
def fails_at_rate_const(proof: Proof) -> None:
    """So its rate is 0."""
    show_body(proof)
    proof.fix(t)
    proof.by(fails_at_const())


@theory.theorem(
    given=[fails_at_rate(p, history, c), t >= 0, prob(p, history(t)) == y],
    shows=fails_at(p, history, t, c * (1 - y)),
)
def fails_at_of_rate(proof: Proof) -> None:
    """The frequency is the rate times the probability of working."""
    proof.by(at(proof.unfolded(fails_at_rate(p, history, c)), t))


# One step of Shannon's expansion: a part, and the rest of the system if that part is down or up.

apart = space.section(G <= events(p), H <= events(p), indep_families(p, sigma(p, G), sigma(p, H)))
U1, U0, V1, V0 = Vars("U1 U0 V1 V0", EVENT)


def _decided(family: Term, *events: Term) -> list[Term]:
    return [member(each, sigma(p, family)) for each in events]


@apart.theorem(
    given=[*_decided(G, A), *_decided(H, B)],
    shows=And(is_event(A), is_event(B), prob(p, A & B) == prob(p, A) * prob(p, B)),
)
def prob_inter_of_apart(proof: Proof) -> None:
    """Events of independent families multiply."""
    proof.use(is_event_of_decided())
    proof.use(is_event_of_decided(A=B, G=H))
    proof.use(indep_of_indep_families(G=sigma(p, G), H=sigma(p, H)))


@apart.theorem(
    given=[*_decided(G, A), *_decided(H, U1, U0)],
    shows=prob(p, (A & U1) | (U0 - A)) == prob(p, A) * prob(p, U1) + (1 - prob(p, A)) * prob(p, U0),
)
def prob_of_branches(proof: Proof) -> None:
    """Shannon's step for the probability."""
    facts = [proof.use(prob_inter_of_apart(B=each)) for each in (U1, U0)]
    proof.keep(prob_space(p), *facts)
    proof.have(U0 & A == A & U0, alone=True)
    proof.by(prob_add_of_disjoint(A=A & U1, B=U0 - A), prob_split(A=U0, B=A))


_NEW, _IF_DOWN, _IF_UP = prob(p, B - A), prob(p, V1 - U1), prob(p, V0 - U0)
_ENTERED = ((B & V1) | (V0 - B)) - ((A & U1) | (U0 - A))
_LEAST = (
    (prob(p, B) - _NEW) * _IF_DOWN + _NEW * (prob(p, V1) - prob(p, U0)) + (1 - prob(p, A) - _NEW) * _IF_UP
)
_MOST = prob(p, A) * _IF_DOWN + _NEW * (prob(p, U1) - prob(p, U0) + _IF_DOWN) + (1 - prob(p, A)) * _IF_UP


@apart.theorem(
    given=[*_decided(G, A, B), *_decided(H, U1, U0, V1, V0), U0 <= U1, V0 <= V1],
    shows=And(_LEAST <= prob(p, _ENTERED), prob(p, _ENTERED) <= _MOST),
)
def prob_entering_bounds(proof: Proof) -> None:
    """The part is A now and B later, and the branches are U now and V later. It stays, fails or is mended."""
    outside = p_space(p) - A
    proof.know(space_mem_sigma())
    proof.use(inter_mem_sigma())
    for first, second in (B, A), (p_space(p), A), (outside, B):
        proof.use(diff_mem_sigma(A=first, B=second))
    for first, second in (V1, U1), (V1, U0), (V0, U0):
        proof.use(diff_mem_sigma(A=first, B=second, G=H))
    cases = [(A & B, V1 - U1), (B - A, V1 - U0), (outside - B, V0 - U0), (A, V1 - U1), (outside, V0 - U0)]
    products = [proof.use(prob_inter_of_apart(A=part, B=rest)) for part, rest in cases]
    known = [proof.use(is_event_of_decided(A=each)) for each in (A, B)]
    known += [proof.use(is_event_of_decided(A=each, G=H)) for each in (U1, U0, V1, V0)]
    proof.keep(prob_space(p), U0 <= U1, V0 <= V1, *known)
    inside = [conjunct(proof.use(subset_and_nonneg_of_event(A=each)), 0) for each in (B, V0)]
    sets = [proof.fact(U0 <= U1), proof.fact(V0 <= V1), *inside]
    products = [conjunct(each, 2) for each in products]
    stays, fails, works, was_down, was_up = (part & rest for part, rest in cases)
    sums = []
    for first, second in (stays, fails), (stays | fails, works), (was_down, fails):
        disjoint = proof.derive(first & second == NOTHING, alone=True)
        sums.append(proof.use(prob_add_of_disjoint(A=first, B=second), disjoint))
    above = (was_down | fails) | was_up
    sums.append(proof.use(prob_union(A=was_down | fails, B=was_up)))
    sums.append(conjunct(proof.use(subset_and_nonneg_of_event(A=(was_down | fails) & was_up)), 1))
    for small, large in ((stays | fails) | works, _ENTERED), (_ENTERED, above):
        sums.append(proof.use(prob_mono(A=small, B=large), proof.derive(small <= large, only=sets)))
    both = proof.derive(
        prob(p, A & B) == prob(p, B) - _NEW, prob_split(A=B, B=A), proof.derive(B & A == A & B)
    )
    away = proof.derive(prob(p, outside) == 1 - prob(p, A), prob_compl())
    newly = proof.derive(outside & B == B - A, only=sets)
    neither = proof.derive(
        prob(p, outside - B) == 1 - prob(p, A) - _NEW, prob_split(A=outside, B=B), away, newly
    )
    critical = prob(p, V1 - U0)
    low = proof.derive(
        prob(p, V1) - prob(p, U0) <= critical, prob_split(A=V1, B=U0), prob_mono(A=V1 & U0, B=U0)
    )
    covers = (
        proof.derive(V1 - U0 <= (V1 - U1) | (U1 - U0), alone=True),
        proof.derive(U1 & U0 == U0, only=sets),
    )
    parts = (
        prob_mono(A=V1 - U0, B=(V1 - U1) | (U1 - U0)),
        prob_union(A=V1 - U1, B=U1 - U0),
        prob_split(A=U1, B=U0),
    )
    high = proof.derive(critical <= prob(p, U1) - prob(p, U0) + _IF_DOWN, *covers, *parts)
    scaled = [
        proof.use(scaled_le(d=_NEW, r=each.conclusion.args[0], x=each.conclusion.args[1]), each)
        for each in (low, high)
    ]
    products = [proof.rewritten(each, both, neither, away) for each in products]
    proof.by(*products, *sums, *scaled, alone=True, depth=0)


EXPANDED = Lambda(t, (history(t) & if_down(t)) | (if_up(t) - history(t)))
_BRANCHES = ForAll(
    t, And(*_decided(G, history(t)), *_decided(H, if_down(t), if_up(t)), if_up(t) <= if_down(t))
)
_DOWN = prob(p, history(t))


@apart.theorem(
    given=[_BRANCHES, fails_at(p, history, t, w), fails_at(p, if_down, t, u), fails_at(p, if_up, t, v)],
    shows=fails_at(
        p, EXPANDED, t, w * (prob(p, if_down(t)) - prob(p, if_up(t))) + _DOWN * u + (1 - _DOWN) * v
    ),
)
def fails_at_of_branches(proof: Proof) -> None:
    """The part's frequency counts where it is critical, and each branch's where that branch is taken."""
    (branches,) = proof.forget(_BRANCHES)
    now = {"A": history(t), "U1": if_down(t), "U0": if_up(t)}
    later = {"B": history(t + x), "V1": if_down(t + x), "V0": if_up(t + x)}
    rule, rate = prob_entering_bounds(**now, **later), entering(EXPANDED) / x
    least, most = rule.conclusion.args[1].args[0].args[0], rule.conclusion.args[1].args[1].args[1]
    new, one, other = (entering(each) for each in (history, if_down, if_up))
    critical = prob(p, if_down(t)) - prob(p, if_up(t))
    low = (prob(p, history(t + x)) - new) * (one / x) + new / x * (
        prob(p, if_down(t + x)) - prob(p, if_up(t))
    )
    low += (1 - _DOWN - new) * (other / x)
    high = _DOWN * (one / x) + new / x * (critical + one) + (1 - _DOWN) * (other / x)
    with proof.claim(And(low <= rate, rate <= high), fixing=[x], given=[x > 0]) as each:
        each.know(at(branches, t))
        each.know(at(branches, t + x))
        each.use(rule)
        each.rewrite(each.identity(low, least / x), each.identity(high, most / x))
        ends = (least, rate.args[0]), (rate.args[0], most)
        each.by(*(each.use(quotient_le_quotient(d=x, r=a, x=b)) for a, b in ends), alone=True, depth=0)
    with proof.claim(
        substitute(prob_of_branches.shows, {A: history(y), U1: if_down(y), U0: if_up(y)}), fixing=[y]
    ) as expands:
        expands.use(prob_of_branches(A=history(y), U1=if_down(y), U0=if_up(y)), at(branches, y))
    between, formula = proof.forget(each.qed(), expands.qed())
    for events_of, frequency in (history, w), (if_down, u), (if_up, v):
        _know_limits(proof, fails_at(p, events_of, t, frequency))
        proof.use(vanishes_of_rate(f=Lambda(x, entering(events_of)), w=frequency))
    show_body(proof)
    entered, continuous = proof.parts()
    whole = entered.goal.args[2]
    for bound in low, high:
        with entered.claim(tends_to(Lambda(x, bound), SOON, whole)) as block:
            by_limit_algebra(block, Lambda(x, bound))
    have_eventually(entered, x, SOON, And(low <= rate, rate <= high), at(between, x))
    entered.use(tends_to_squeeze(f=Lambda(x, low), g=Lambda(x, high), h=Lambda(x, rate), F=SOON, l=whole))
    continuous.rewrite(at(formula, t))
    by_limit_algebra(continuous, Lambda(x, at(formula, t + x).conclusion.args[1]), at(formula, t + x))
