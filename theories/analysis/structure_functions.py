"""The failure frequency of a coherent system is the sum of each part's, times its Birnbaum importance.

A circuit is read here over all the assignments of down and up to its parts. Its count is then the one
multilinear function `mean` of the weights, whatever they are. So two counts at weights that differ by δ
times the parts' frequencies give the sum, to within a multiple of δ.

Main definitions: `reads`, `mean`, `mean_slope`.
Main results: `mean_slope_of_counts`, `frequency_of_structure`, `long_run_frequency_of_structure`.
Reference: R. E. Barlow and F. Proschan, "Statistical Theory of Reliability and Life Testing", 1975.
"""

from collections.abc import Callable

from theories.prelude import *
from formal.tactics import derived
from theories.analysis import counting, frequencies
from theories.analysis.counting import OMEGA, at_least_of, counts, lower, upper, x0, x1
from theories.analysis.frequencies import ALWAYS_EVENT, failure_frequency, failure_frequency_eq, fails_at
from theories.analysis.frequencies import (
    fails_at_const,
    fails_at_of_branches,
    fails_at_rate,
    frequency_nonneg,
)
from theories.analysis.frequencies import prob_of_branches
from theories.foundations.calculus.definitions import at_infinity, limit, tends_to
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_gt, have_eventually, limit_eq, tends_to_const
from theories.foundations.calculus.limits import tends_to_le
from theories.foundations.calculus.steps import show_body
from theories.foundations.inequalities import scaled_le
from theories.independence.families import Gs, history, indep_families, independent, picks, pooled
from theories.independence.families import pooled_subset_events
from theories.independence.regrouping import decided_mono, diff_mem_sigma, empty_mem_sigma, space_mem_sigma
from theories.independence.regrouping import is_event_of_decided, union_mem_sigma
from theories.independence.sigma_algebras import inter_mem_sigma, sigma

theory = Theory("Structure functions", uses=[counting.theory, frequencies.theory])

#: A part is its event at each time, with a number that tells it from any other part with the same events.
part, other = Vars("part other", Fun(REAL, Pair(INT, EVENT)))
parts = Var("parts", List(part.sort))
state, worse = Vars("state worse", Set(part.sort))
STRUCTURE = Set(state.sort)
E, E1, E0 = Vars("E E1 E0", STRUCTURE)
Es, flag = Var("Es", List(STRUCTURE)), Var("flag", BOOL)
u, w = Vars("u w", Fun(part.sort, REAL))
ALL_STATES, NO_STATES = Lambda(state, TRUE), empty(state.sort)

numbered = theory.definition(
    "numbered_part", [n, history], Lambda(t, pair(n, history(t))), "A part with its number.", opaque=True
)
number_of = theory.definition("number_of_part", [part], FST(part(0)), "The part's number.", opaque=True)
events_of = theory.definition(
    "events_of_part", [part], Lambda(t, SND(part(t))), "That the part is down, at each time.", opaque=True
)
_OWN = numbered(n, history)
part_down = theory.definition(
    "part_down", [part], Lambda(state, state(part)), "The states in which the part is down.", opaque=True
)
part_of = theory.definition(
    "part_of", [E], Choose(part, E == part_down(part)), "The part that is down in these states.", opaque=True
)
with_part = theory.definition(
    "with_part",
    [state, part, flag],
    Lambda(other, If(other == part, flag, state(other))),
    "The same state, but with this part down or up.",
    opaque=True,
)
branch = theory.definition(
    "branch",
    [E, part, flag],
    Lambda(state, E(with_part(state, part, flag))),
    "The structure, once this part is known to be down or up.",
    opaque=True,
)
_ON, _OFF, _MORE = branch(E, part, TRUE), branch(E, part, FALSE), cons(part, parts)
_SPLITS = E == (part_down(part) & _ON) | (_OFF - part_down(part))


def _over_parts(
    name: str, given: list[Term], none: Value, more: Callable[[Symbol], Term], doc: str
) -> Symbol:
    """A function of the given arguments and a list of parts, by recursion on that list."""
    signature = [*(each.sort for each in given), parts.sort, to_term(none).sort]
    return theory.recursive(
        name, signature, lambda f: [f(*given, []) == none, f(*given, _MORE) == more(f)], doc, opaque=True
    )


numbered_below = _over_parts(
    "numbered_below",
    [n],
    TRUE,
    lambda f: And(number_of(part) < n, f(number_of(part), parts)),
    "The parts' numbers fall.",
)
each_down = _over_parts(
    "each_down", [], nil(STRUCTURE), lambda f: cons(part_down(part), f(parts)), "The inputs of a circuit."
)
events_at = _over_parts(
    "events_at",
    [t],
    nil(EVENT),
    lambda f: cons(events_of(part)(t), f(t, parts)),
    "The parts' events at a time.",
)
decided_by = _over_parts(
    "decided_by",
    [E],
    Or(E == ALL_STATES, E == NO_STATES),
    lambda f: And(_SPLITS, f(_ON, parts), f(_OFF, parts)),
    "The structure depends on these parts alone.",
)
mean = _over_parts(
    "structure_mean",
    [u, E],
    If(E == ALL_STATES, real(1), 0),
    lambda f: u(part) * f(u, _ON, parts) + (1 - u(part)) * f(u, _OFF, parts),
    "The probability of the structure, if each part is down with the probability u.",
)
_IMPORTANCE = mean(u, _ON, parts) - mean(u, _OFF, parts)
mean_slope = _over_parts(
    "mean_slope",
    [u, w, E],
    real(0),
    lambda f: w(part) * _IMPORTANCE + u(part) * f(u, w, _ON, parts) + (1 - u(part)) * f(u, w, _OFF, parts),
    "The sum of w times the Birnbaum importance, over the parts.",
)
total = _over_parts("total_of", [w], real(0), lambda f: w(part) + f(w, parts), "The sum of w over the parts.")
proper = _over_parts(
    "proper_weights",
    [u, w],
    TRUE,
    lambda f: And(0 <= u(part), u(part) <= 1, w(part) >= 0, f(u, w, parts)),
    "Each u is a probability, and no w is negative.",
)
coherent = theory.definition(
    "coherent",
    [E],
    ForAll([state, worse], Implies([state <= worse, E(state)], E(worse))),
    "More failures never mend the structure.",
)
down_at = theory.definition(
    "parts_down_at",
    [t, omega],
    Lambda(part, member(omega, events_of(part)(t))),
    "The state at a time.",
    opaque=True,
)
holds_at = theory.definition(
    "holds_at", [p, E, t], OMEGA & Lambda(omega, E(down_at(t, omega))), "The structure's event.", opaque=True
)
reads = theory.definition(
    "reads", [p, E, t, A], And(coherent(E), holds_at(p, E, t) == A), "E is coherent, and is A at the time t."
)
all_read = theory.recursive(
    "all_read",
    [SPACE, Es.sort, REAL, L.sort, BOOL],
    lambda each: [
        each(p, [], t, L) == (L == []),
        each(p, cons(E, Es), t, L) == And(L != [], reads(p, E, t, HD(L)), each(p, Es, t, TL(L))),
    ],
    "The same of each structure and the event in the same position.",
)


def weighing(weights: Term) -> Term:
    """The weight of an input is that of its part."""
    return Lambda(E, weights(part_of(E)))


def _induct(proof: Proof, *generalising: Term) -> tuple[Proof, Proof, Theorem]:
    none, step = proof.induct(parts, part, generalising=generalising)
    return none, step, step.forget(step.hypothesis)[0]


def _open(proof: Proof, claim: Term) -> list[Theorem]:
    """Know one step of a recursive predicate."""
    return [proof.know(each) for each in derived.split(proof.unfolded(claim))]


@theory.theorem(shows=number_of(_OWN) == n)
def number_of_numbered(proof: Proof) -> None:
    """A part gives back its number."""
    proof.rewrite(number_of, numbered)


@theory.theorem(shows=events_of(_OWN) == history)
def events_of_numbered(proof: Proof) -> None:
    """And its events."""
    proof.rewrite(events_of, numbered)


# The count of a circuit of parts is its mean.


@theory.theorem(shows=part_of(part_down(part)) == part)
def part_of_part_down(proof: Proof) -> None:
    """The states in which a part is down tell which part it is."""
    chosen, alone = Choose(other, part_down(part) == part_down(other)), Lambda(other, other == part)
    same = proof.use(proof.choice(chosen, part))
    proof.rewrite(part_of)
    applied = derived.congruence(part_down(part)(alone), [same, derived.reflexive(alone)])
    named = reverse(proof.let(other, chosen))
    proof.rewrite(named)
    proof.by(proof.rewritten(proof.rewritten(applied, named), part_down), alone=True)


_COUNTED = counts(ALL_STATES, weighing(u), each_down(parts), E, x)


def _halves(step: Proof) -> tuple[Theorem, Theorem]:
    """Name the halves of a count over one more part, and give the equations of E and of x."""
    found = step.rewritten(step.fact(substitute(_COUNTED, {parts: _MORE})), each_down)
    found = step.unfolded(step.know(found).conclusion)
    found = derived.apply(found, step.derive(part_down(part) <= ALL_STATES, alone=True))
    for variable in E1, E0, x1, x0:
        found = step.obtain(variable, found.conclusion.args[0](variable), found)
    _open(step, numbered_below(n, _MORE))
    return conjunct(found, 0), step.rewritten(conjunct(conjunct(found, 0), 1), part_of_part_down)


def _ends(none: Proof) -> Theorem:
    found = none.rewritten(none.fact(substitute(_COUNTED, {parts: nil(part.sort)})), each_down)
    return none.unfolded(none.know(found).conclusion)


@theory.theorem(
    given=[numbered_below(n, parts), n <= number_of(other), _COUNTED],
    shows=E(with_part(state, other, flag)) == E(state),
)
def ignores_later_part(proof: Proof) -> None:
    """A circuit does not depend on a part that is not among its inputs."""
    none, step, hypothesis = _induct(proof, n, E, x)
    none.by(_ends(none), alone=True)
    shape = conjunct(_halves(step)[0], 0)
    same = [step.use(at(hypothesis, number_of(part), half, value)) for half, value in ((E1, x1), (E0, x0))]
    changed = with_part(state, other, flag)
    own = [step.equation(part_down(part)(each), part_down, with_part) for each in (state, changed)]
    step.by(shape, *same, *own, only=[number_of(part) < n, n <= number_of(other)], depth=0)


@theory.theorem(
    given=[numbered_below(n, parts), _COUNTED], shows=And(decided_by(E, parts), mean(u, E, parts) == x)
)
def mean_of_counts(proof: Proof) -> None:
    """The halves of a count are the two branches, so the count is the mean."""
    none, step, hypothesis = _induct(proof, n, E, x)
    none.rewrite(decided_by, mean)
    none.by(_ends(none), none.derive(ALL_STATES != NO_STATES, ALL_STATES(state), alone=True), alone=True)
    both, value = _halves(step)
    shape, branches = conjunct(both, 0), []
    for half, count, is_down in (E1, x1, TRUE), (E0, x0, FALSE):
        with step.claim(branch(E, part, is_down) == half) as block:
            block.rewrite(branch)
            block.ext(state)
            same = block.use(ignores_later_part(n=number_of(part), other=part, E=half, x=count, flag=is_down))
            own = block.equation(part_down(part)(with_part(state, part, is_down)), part_down, with_part)
            block.by(shape, same, own, alone=True, depth=0)
        branches.append(block.qed())
    found = [step.use(at(hypothesis, number_of(part), half, count)) for half, count in ((E1, x1), (E0, x0))]
    step.rewrite(decided_by, mean)
    step.rewrite(*branches)
    step.by(shape, value, *found, alone=True, depth=0)


# Two counts give the slope.

PUSHED = Lambda(part, u(part) + delta * w(part))
_SUM = total(w, parts)


def _expansion_holds(before: Term, after: Term, slope: Term, size: Term) -> Term:
    error = after - before - slope
    return And(
        size >= 0, 0 <= before, before <= 1, absolute(slope) <= size, absolute(error) <= 2 * size * size
    )


@theory.theorem(
    given=[0 <= q, q <= 1, a <= x, x <= b, a <= y, y <= b],
    shows=And(a <= q * x + (1 - q) * y, q * x + (1 - q) * y <= b),
)
def mixture_between(proof: Proof) -> None:
    """A mixture of two numbers keeps their bounds."""
    ends = [(share, *pair) for share, value in ((q, x), (1 - q, y)) for pair in ((a, value), (value, b))]
    proof.by(*(scaled_le(d=share, r=low, x=high) for share, low, high in ends))


_m1, _m0, _n1, _n0, _s1, _s0 = Vars("m1 m0 n1 n0 s1 s0", REAL)


@theory.theorem(
    given=[
        And(0 <= q, q <= 1, d >= 0, 2 * (d + c) <= 1),
        _expansion_holds(_m1, _n1, _s1, c),
        _expansion_holds(_m0, _n0, _s0, c),
    ],
    shows=_expansion_holds(
        q * _m1 + (1 - q) * _m0,
        (q + d) * _n1 + (1 - (q + d)) * _n0,
        d * (_m1 - _m0) + q * _s1 + (1 - q) * _s0,
        d + c,
    ),
)
def first_order_step(proof: Proof) -> None:
    """One more weight q, which moves by d, where the others move by c in all."""
    proof.let(z, 2 * c * c)
    proof.have(z <= c, only=[z == 2 * c * c, proof.have(And(c >= 0, 2 * c <= 1))])
    first, second = _n1 - _m1 - _s1, _n0 - _m0 - _s0
    mixed = [(_m1, _m0, real(0), real(1)), (_s1, _s0, -c, c), (first, second, -z, z)]
    facts = [proof.use(mixture_between(x=x, y=y, a=a, b=b)) for x, y, a, b in mixed]
    for factor, bound in (_m1 - _m0, real(1)), (_n1 - _m1 - (_n0 - _m0), 4 * c):
        facts += proof.use(scaled_le(r=factor, x=bound)), proof.use(scaled_le(r=-bound, x=factor))
    facts = [proof.rewritten(each, proof.fact(z == 2 * c * c)) for each in facts]
    signs = proof.derive(And(d * d >= 0, d >= 0, c >= 0))
    needed = (), facts[:1], facts[:1], (facts[1], *facts[3:5]), (facts[2], *facts[5:])
    for each, known in zip(proof.parts(), needed, strict=True):
        if each.goal.args[0].head is absolute:
            value, bound = each.goal.args[0].args[0], each.goal.args[1]
            rule = derived.evident(Implies([-y <= x, x <= y], If(x >= 0, x, -x) <= y))
            ends = [
                each.derive(claim, signs, *known, alone=True) for claim in (-bound <= value, value <= bound)
            ]
            each.rewrite(absolute)
            each.by(derived.apply(derived.instance(rule, {x: value, y: bound}), *ends), alone=True)
        else:
            each.by(signs, *known, alone=True)


@theory.theorem(
    given=[delta > 0, proper(u, w, parts), 2 * (delta * _SUM) <= 1],
    shows=_expansion_holds(
        mean(u, E, parts), mean(PUSHED, E, parts), delta * mean_slope(u, w, E, parts), delta * _SUM
    ),
)
def mean_to_first_order(proof: Proof) -> None:
    """The mean is multilinear, so it differs from its tangent only by the square of the step."""
    none, step, hypothesis = _induct(proof, E)
    none.rewrite(mean, mean_slope, total)
    _open(step, proper(u, w, _MORE))
    size = step.identity(delta * total(w, _MORE), delta * w(part) + delta * _SUM, total)
    step.have(delta * w(part) >= 0, only=[delta > 0, w(part) >= 0])
    values = {"q": u(part), "d": delta * w(part), "c": delta * _SUM}
    for half, suffix in (_ON, "1"), (_OFF, "0"):
        step.use(at(hypothesis, half))
        values |= {f"m{suffix}": mean(u, half, parts), f"n{suffix}": mean(PUSHED, half, parts)}
        values[f"s{suffix}"] = delta * mean_slope(u, w, half, parts)
    found = step.use(first_order_step(**values))
    slope = found.conclusion.args[3].args[0].args[0]
    step.rewrite(size, step.identity(delta * mean_slope(u, w, E, _MORE), slope, mean_slope), mean)
    step.by(found, alone=True, depth=0)


def _enclosed(weights: Term, low: Term, high: Term) -> Term:
    return And(counts(ALL_STATES, weighing(weights), Es, E, x), And(low <= x, x <= high))


_SLOPE = mean_slope(u, w, E, parts)
listed = theory.definition(
    "listed_parts",
    [u, w, parts, n, Es, c],
    And(numbered_below(n, parts), each_down(parts) == Es, proper(u, w, parts), c == _SUM),
    "The parts are numbered, have these inputs, and have proper weights of which the w add up to c.",
    opaque=True,
)


@theory.theorem(
    given=[
        listed(u, w, parts, n, Es, c),
        Exists(x, _enclosed(u, a, b)),
        Exists(x, _enclosed(PUSHED, lower, upper)),
        delta > 0,
        2 * (delta * c) <= 1,
    ],
    shows=And(
        decided_by(E, parts),
        (lower - b) / delta - 2 * delta * c * c <= _SLOPE,
        _SLOPE <= (upper - a) / delta + 2 * delta * c * c,
    ),
)
def mean_slope_of_counts(proof: Proof) -> None:
    """The difference quotient of two counts encloses the slope."""
    _open(proof, listed(u, w, parts, n, Es, c))
    inputs, facts = reverse(proof.fact(each_down(parts) == Es)), list[Theorem]()
    for weights, value, ends in (u, y, (a, b)), (PUSHED, z, (lower, upper)):
        found = proof.obtain(value, substitute(_enclosed(weights, *ends), {x: value}))
        counted = proof.rewritten(conjunct(found, 0), inputs)
        facts += conjunct(found, 1), proof.use(mean_of_counts(u=weights, x=value), counted)
    near = proof.rewritten(proof.use(mean_to_first_order()), reverse(proof.fact(c == _SUM)))
    proof.keep(delta > 0, *facts)
    proof.let(r, 2 * delta * c * c)
    same = proof.identity(2 * (delta * c) * (delta * c), delta * r, proof.fact(r == 2 * delta * c * c))
    proof.rewrite(reverse(proof.fact(r == 2 * delta * c * c)))
    proof.forget(r == 2 * delta * c * c, same)
    proof.have(
        And(lower - b <= delta * (_SLOPE + r), delta * (_SLOPE - r) <= upper - a),
        proof.rewritten(conjunct(near, 4), same),
    )


# The circuit of parts, read at a time, is the model's event.


def _show_reads(proof: Proof, *known: Term) -> tuple[Proof, Proof]:
    """The proofs that a worse state is in the structure too, and that the events agree at any outcome."""
    rises = [proof.unfolded(coherent(each.args[1])) for each in known]
    same = [reverse(proof.derive(holds_at(*each.args[:3]) == each.args[3])) for each in known]
    proof.keep(*(each for each in proof.known if each.conclusion.head is not reads))
    show_body(proof)
    upward, equal = proof.parts()
    show_body(upward)
    upward.fix(state, worse)
    for each in rises:
        upward.know(at(each, state, worse))
    equal.rewrite(*same, holds_at)
    equal.ext(omega)
    return upward, equal


@theory.theorem(shows=reads(p, ALL_STATES, t, OMEGA))
def reads_always(proof: Proof) -> None:
    """The gate that has failed from the start."""
    _show_reads(proof)


@theory.theorem(shows=reads(p, NO_STATES, t, NOTHING))
def reads_never(proof: Proof) -> None:
    """The gate that never fails."""
    _show_reads(proof)


@theory.theorem(shows=holds_at(p, part_down(part), t) == OMEGA & events_of(part)(t))
def holds_at_part_down(proof: Proof) -> None:
    """An input is its part's event."""
    proof.rewrite(holds_at, part_down, down_at)


@theory.theorem(given=[prob_space(p), is_event(history(t))], shows=reads(p, part_down(_OWN), t, history(t)))
def reads_part(proof: Proof) -> None:
    """A part."""
    show_body(proof)
    upward, equal = proof.parts()
    upward.rewrite(coherent, part_down)
    equal.by(holds_at_part_down(part=_OWN), events_of_numbered(), subset_and_nonneg_of_event(A=history(t)))


two_inputs = theory.section(reads(p, E1, t, A), reads(p, E0, t, B))


@two_inputs.theorem(shows=reads(p, E1 | E0, t, A | B))
def reads_union(proof: Proof) -> None:
    """An OR gate."""
    _show_reads(proof, reads(p, E1, t, A), reads(p, E0, t, B))


@two_inputs.theorem(shows=reads(p, E1 & E0, t, A & B))
def reads_inter(proof: Proof) -> None:
    """An AND gate."""
    _show_reads(proof, reads(p, E1, t, A), reads(p, E0, t, B))


@theory.theorem(shows=all_read(p, [], t, []))
def all_read_nil(proof: Proof) -> None:
    """No inputs."""


@theory.theorem(
    given=[reads(p, E, t, A), all_read(p, Es, t, L)], shows=all_read(p, cons(E, Es), t, cons(A, L))
)
def all_read_cons(proof: Proof) -> None:
    """One more input."""


@theory.theorem(
    given=[all_read(p, Es, t, L)], shows=reads(p, at_least_of(ALL_STATES, k, Es), t, at_least_of(OMEGA, k, L))
)
def reads_at_least(proof: Proof) -> None:
    """A voting gate."""
    none, step = proof.induct(Es, E, generalising=[k, L])
    none.by(at_least_of, reads_always(), reads_never(), at_least_of(OMEGA, k, []))
    (hypothesis,) = step.forget(step.hypothesis)
    step.have(L == cons(HD(L), TL(L)))
    (_, same, _, enough), (_, fewer, _, nearly) = (
        step.use(at(hypothesis, count, TL(L))).conclusion.args for count in (k, k - 1)
    )
    step.use(reads_inter(E1=E, A=HD(L), E0=fewer, B=nearly))
    step.use(reads_union(E1=E & fewer, A=HD(L) & nearly, E0=same, B=enough))
    step.by(at_least_of, at_least_of(OMEGA, k, cons(HD(L), TL(L))), depth=1)


# The frequency at a time.


@theory.theorem(
    given=[coherent(E)], shows=And(coherent(_ON), coherent(_OFF), holds_at(p, _OFF, t) <= holds_at(p, _ON, t))
)
def coherent_branches(proof: Proof) -> None:
    """The branches of a coherent structure are coherent, and that with the part down is the larger."""
    rises = proof.unfolded(coherent(E))

    def passes(block: Proof, first: Term, second: Term) -> Theorem:
        with block.claim(member(other, second), fixing=[other], given=[member(other, first)]) as inside:
            inside.by(*(inside.equation(each(other), with_part) for each in (first, second)))
        block.have(first <= second, only=[inside.qed()])
        return block.know(at(rises, first, second))

    *halves, ordered = proof.parts()
    for half, is_down in zip(halves, (TRUE, FALSE), strict=True):
        show_body(half)
        half.rewrite(branch)
        half.fix(state, worse)
        half.assume()
        passes(half, with_part(state, part, is_down), with_part(worse, part, is_down))
    events = holds_at(p, _OFF, t), holds_at(p, _ON, t)
    with ordered.claim(Implies(*(member(omega, each) for each in events)), fixing=[omega]) as each:
        each.rewrite(holds_at, branch)
        passes(each, *(with_part(down_at(t, omega), part, is_down) for is_down in (FALSE, TRUE)))


@theory.theorem(
    given=[_SPLITS, events_of(part)(t) <= OMEGA],
    shows=holds_at(p, E, t)
    == (events_of(part)(t) & holds_at(p, _ON, t)) | (holds_at(p, _OFF, t) - events_of(part)(t)),
)
def holds_at_of_branches(proof: Proof) -> None:
    """Shannon's step, at a time."""
    proof.rewrite(holds_at)
    proof.ext(omega)
    proof.by(proof.equation(part_down(part)(down_at(t, omega)), part_down, down_at))


NOW = Lambda(part, prob(p, events_of(part)(t)))
OFTEN = Lambda(part, failure_frequency(p, events_of(part), t))
_PICKED = ForAll(t, picks(p, events_at(t, parts), Gs))
system = theory.section(prob_space(p), independent(p, Gs), _PICKED, decided_by(E, parts))


_REST = pooled(TL(Gs))


def _constant_cases(none: Proof) -> list[tuple[Proof, Theorem]]:
    """With no parts, the structure's event is Ω at all times, or ∅."""
    none.know(none.unfolded(decided_by(E, [])))
    none.have(ALL_STATES != NO_STATES, ALL_STATES(state), alone=True)
    found = []
    for case, read in zip(
        none.cases(E == ALL_STATES, E == NO_STATES), (reads_always, reads_never), strict=True
    ):
        with case.claim(holds_at(p, E, y) == read.shows.args[3], fixing=[y]) as each:
            each.by(read(t=y))
        found.append((case, each.qed()))
    return found


def _first_apart(step: Proof) -> tuple[Theorem, Theorem]:
    """Know that the first part is independent of the rest. Give that its family decides it, and the step."""
    (picked,) = step.forget(substitute(_PICKED, {parts: _MORE}))
    step.have(Gs == cons(HD(Gs), TL(Gs)), step.rewritten(at(picked, t), events_at))
    step.have(pooled(Gs) == HD(Gs) | _REST)
    apart = indep_families(p, sigma(p, HD(Gs)), sigma(p, _REST))
    for claim in HD(Gs) <= events(p), apart, independent(p, TL(Gs)):
        step.have(claim, independent(p, cons(HD(Gs), TL(Gs))))
    step.use(pooled_subset_events(Gs=TL(Gs)))
    _open(step, decided_by(E, _MORE))
    first, halves = events_of(part)(y), (holds_at(p, _ON, y), holds_at(p, _OFF, y))
    with step.claim(member(first, sigma(p, HD(Gs))), fixing=[y]) as own:
        own.by(own.rewritten(at(picked, y), events_at), alone=True)
    with step.claim(holds_at(p, E, y) == (first & halves[0]) | (halves[1] - first), fixing=[y]) as split:
        split.use(is_event_of_decided(A=first, G=HD(Gs)), at(own.qed(), y))
        split.use(subset_and_nonneg_of_event(A=first))
        split.use(holds_at_of_branches(t=y))
    with step.claim(picks(p, events_at(y, parts), TL(Gs)), fixing=[y]) as rest:
        rest.by(rest.rewritten(at(picked, y), events_at), alone=True)
    step.forget(own.qed(), split.qed(), _SPLITS)
    return own.qed(), split.qed()


@system.theorem(
    shows=And(
        member(holds_at(p, E, t), sigma(p, pooled(Gs))), prob(p, holds_at(p, E, t)) == mean(NOW, E, parts)
    )
)
def prob_of_structure(proof: Proof) -> None:
    """The structure's event is decided by its parts, and has their mean as its probability."""
    none, step, hypothesis = _induct(proof, E, Gs)
    for case, constant in _constant_cases(none):
        case.rewrite(mean, at(constant, t))
        case.by(space_mem_sigma(G=pooled(Gs)), empty_mem_sigma(G=pooled(Gs)), prob_univ, prob_empty)
    own, split = _first_apart(step)
    found = [step.use(at(hypothesis, half, TL(Gs))) for half in (_ON, _OFF)]
    first, on, off = events_of(part)(t), holds_at(p, _ON, t), holds_at(p, _OFF, t)
    step.know(at(own, t))
    value = step.use(prob_of_branches(G=HD(Gs), H=_REST, A=first, U1=on, U0=off))
    step.use(pooled_subset_events())
    for event, family in (first, HD(Gs)), (on, _REST), (off, _REST):
        step.use(decided_mono(A=event, G=family, H=pooled(Gs)))
    step.use(inter_mem_sigma(G=pooled(Gs), A=first, B=on))
    step.use(diff_mem_sigma(G=pooled(Gs), A=off, B=first))
    whole = step.use(union_mem_sigma(G=pooled(Gs), A=first & on, B=off - first))
    step.rewrite(at(split, t), mean)
    step.by(whole, step.rewritten(value, *(conjunct(each, 1) for each in found)), alone=True, depth=0)


all_fail_at = _over_parts(
    "all_fail_at",
    [p, t],
    TRUE,
    lambda f: And(fails_at(p, events_of(part), t, OFTEN(part)), f(p, t, parts)),
    "Each part has a failure frequency at the time.",
)
_HOLDS = Lambda(t, holds_at(p, E, t))
FREQUENCY = mean_slope(NOW, OFTEN, E, parts)


@system.theorem(given=[coherent(E), all_fail_at(p, t, parts)], shows=fails_at(p, _HOLDS, t, FREQUENCY))
def fails_at_of_structure(proof: Proof) -> None:
    """By Shannon's step for the frequency, one part at a time."""
    none, step, hypothesis = _induct(proof, E, Gs)
    for case, event in _constant_cases(none):
        case.rewrite(mean_slope, event)
        case.use(fails_at_const(A=case.goal.args[1](t)))
    own, split = _first_apart(step)
    _open(step, all_fail_at(p, t, _MORE))
    step.use(coherent_branches())
    rates = [step.use(at(hypothesis, half, TL(Gs))).conclusion.args for half in (_ON, _OFF)]
    values = {"if_down": rates[0][1], "u": rates[0][3], "if_up": rates[1][1], "v": rates[1][3]}
    rule = fails_at_of_branches(G=HD(Gs), H=_REST, history=events_of(part), w=OFTEN(part), **values)
    with step.claim(next(each for each in rule.conclusion.args[0].args if each.head is _PICKED.head)) as each:
        each.fix(y)
        facts = [each.use(prob_of_structure(E=half, Gs=TL(Gs), t=y)) for half in (_ON, _OFF)]
        each.by(at(own, y), *facts, each.use(coherent_branches(t=y)), alone=True, depth=0)
    means = [conjunct(step.use(prob_of_structure(E=half, Gs=TL(Gs))), 1) for half in (_ON, _OFF)]
    found = step.rewritten(step.use(rule), *means)
    step.rewrite(split, mean_slope)
    step.by(found, alone=True, depth=0)


_READ = ForAll(t, reads(p, E, t, history(t)))
_OWN_FREQUENCY = failure_frequency(p, history, t)


@system.theorem(
    given=[_READ, all_fail_at(p, t, parts)],
    shows=And(fails_at(p, history, t, _OWN_FREQUENCY), _OWN_FREQUENCY == FREQUENCY),
)
def frequency_of_structure(proof: Proof) -> None:
    """A coherent system of independent parts has a failure frequency: the sum over its parts."""
    (read,) = proof.forget(_READ)
    proof.have(coherent(E), at(read, t))
    with proof.claim(_HOLDS == history) as same:
        same.ext(y)
        same.by(at(read, y), alone=True)
    proof.know(proof.rewritten(proof.use(fails_at_of_structure()), same.qed()))
    proof.use(failure_frequency_eq(w=FREQUENCY))


# The frequency in the long run.

FINALLY = Lambda(part, limit(Lambda(t, NOW(part)), at_infinity))
FINALLY_OFTEN = Lambda(part, limit(Lambda(t, OFTEN(part)), at_infinity))
_SETTLES = And(
    ForAll(t, Implies(t >= 0, fails_at(p, events_of(part), t, OFTEN(part)))),
    tends_to(Lambda(t, NOW(part)), at_infinity, FINALLY(part)),
    tends_to(Lambda(t, OFTEN(part)), at_infinity, FINALLY_OFTEN(part)),
)
all_level_off = _over_parts(
    "all_level_off",
    [p],
    TRUE,
    lambda f: And(_SETTLES, f(p, parts)),
    "Each part has a frequency at all times, and both that and its probability have limits.",
)
LONG_RUN = mean_slope(FINALLY, FINALLY_OFTEN, E, parts)


@theory.theorem(
    given=[all_level_off(p, parts)],
    shows=And(
        tends_to(Lambda(t, mean(NOW, E, parts)), at_infinity, mean(FINALLY, E, parts)),
        tends_to(Lambda(t, FREQUENCY), at_infinity, LONG_RUN),
    ),
)
def mean_slope_tends_to(proof: Proof) -> None:
    """The mean and its slope are continuous in the weights."""
    none, step, hypothesis = _induct(proof, E)
    _open(step, all_level_off(p, _MORE))
    for half in _ON, _OFF:
        for each in derived.split(step.use(at(hypothesis, half))):
            step.know(each)
    for case in none, step:
        case.rewrite(mean, mean_slope)
        for side in case.parts():
            by_limit_algebra(side, side.goal.args[0])


@theory.theorem(given=[all_level_off(p, parts), t >= 0], shows=all_fail_at(p, t, parts))
def all_fail_at_of_level_off(proof: Proof) -> None:
    """At any one time too."""
    none, step, hypothesis = _induct(proof)
    none.rewrite(all_fail_at)
    step.use(at(_open(step, all_level_off(p, _MORE))[0], t))
    step.use(hypothesis)
    step.rewrite(all_fail_at)


_OVER_TIME = Lambda(t, _OWN_FREQUENCY)
_IN_THE_END = limit(_OVER_TIME, at_infinity)


@system.theorem(
    given=[_READ, all_level_off(p, parts)],
    shows=And(tends_to(_OVER_TIME, at_infinity, _IN_THE_END), _IN_THE_END == LONG_RUN),
)
def long_run_frequency_of_structure(proof: Proof) -> None:
    """The frequency has a limit: the same sum, at the parts' limits."""
    with proof.claim(_OWN_FREQUENCY == FREQUENCY, fixing=[t], given=[t >= 0]) as each:
        each.use(all_fail_at_of_level_off())
        each.know(conjunct(each.use(frequency_of_structure()), 1))
    proof.keep(conjunct(proof.use(mean_slope_tends_to()), 1))
    with proof.claim(tends_to(_OVER_TIME, at_infinity, LONG_RUN)) as block:
        by_limit_algebra(block, Lambda(t, FREQUENCY), eventually_gt(a=0), at(each.qed(), x))
    proof.rewrite(proof.use(limit_eq(f=_OVER_TIME, F=at_infinity, l=LONG_RUN)))


# The parts of a model, one by one.


@theory.theorem(shows=listed(u, w, [], 0, [], 0))
def listed_nil(proof: Proof) -> None:
    """No parts."""
    proof.rewrite(listed, numbered_below, each_down, proper, total)


_WEIGHED = And(u(_OWN) == y, w(_OWN) == z, 0 <= y, y <= 1, z >= 0)


@theory.theorem(
    given=[listed(u, w, parts, n, Es, c), _WEIGHED],
    shows=listed(u, w, cons(_OWN, parts), n + 1, cons(part_down(_OWN), Es), z + c),
)
def listed_cons(proof: Proof) -> None:
    """One more part."""
    _open(proof, listed(u, w, parts, n, Es, c))
    proof.rewrite(listed, numbered_below, each_down, proper, total, number_of_numbered)


@theory.theorem(
    given=[_WEIGHED],
    shows=And(weighing(u)(part_down(_OWN)) == y, weighing(PUSHED)(part_down(_OWN)) == y + delta * z),
)
def weights_of_input(proof: Proof) -> None:
    """The weights of its input in the two counts."""
    proof.rewrite(part_of_part_down)


@theory.theorem(shows=events_at(t, []) == [])
def events_at_nil(proof: Proof) -> None:
    """No parts have no events."""
    proof.rewrite(events_at)


@theory.theorem(
    given=[events_at(t, parts) == L], shows=events_at(t, cons(_OWN, parts)) == cons(history(t), L)
)
def events_at_cons(proof: Proof) -> None:
    """One more event."""
    proof.rewrite(events_at, events_of_numbered)


@theory.theorem(shows=And(all_fail_at(p, t, []), all_level_off(p, [])))
def no_part_fails(proof: Proof) -> None:
    """No parts need no frequencies."""
    proof.rewrite(all_fail_at, all_level_off)


measurable = theory.section(prob_space(p), ALWAYS_EVENT)


def _know_share(proof: Proof, time: Term) -> Theorem:
    event = at(proof.fact(ALWAYS_EVENT), time)
    share = prob(p, history(time))
    return proof.have(And(0 <= share, share <= 1), prob_le_one(A=history(time)), only=[prob_space(p), event])


@measurable.theorem(
    given=[prob(p, history(t)) == y, fails_at(p, history, t, z), all_fail_at(p, t, parts)],
    shows=And(substitute(_WEIGHED, {u: NOW, w: OFTEN}), all_fail_at(p, t, cons(_OWN, parts))),
)
def part_at_a_time(proof: Proof) -> None:
    """A part with a probability and a frequency at a time."""
    _know_share(proof, t)
    proof.use(frequency_nonneg(w=z))
    proof.use(failure_frequency_eq(w=z))
    proof.forget(ALWAYS_EVENT)
    proof.rewrite(all_fail_at, events_of_numbered)


_CHANCE = Lambda(t, prob(p, history(t)))


@measurable.theorem(
    given=[tends_to(_CHANCE, at_infinity, y), fails_at_rate(p, history, c), all_level_off(p, parts), c >= 0],
    shows=And(
        substitute(_WEIGHED, {u: FINALLY, w: FINALLY_OFTEN, z: c * (1 - y)}),
        all_level_off(p, cons(_OWN, parts)),
    ),
)
def part_in_the_long_run(proof: Proof) -> None:
    """A part with a constant rate, whose probability has a limit."""
    rates, often = proof.unfolded(fails_at_rate(p, history, c)), c * (1 - _CHANCE(t))
    with proof.claim(And(0 <= _CHANCE(x), _CHANCE(x) <= 1), fixing=[x]) as shares:
        _know_share(shares, x)
    with proof.claim(
        And(_OWN_FREQUENCY == often, fails_at(p, history, t, _OWN_FREQUENCY)), [t], [t >= 0]
    ) as each:
        each.use(at(rates, t))
        each.use(failure_frequency_eq(w=often))
    proof.forget(ALWAYS_EVENT, shares.qed(), each.qed())
    with proof.claim(tends_to(_OVER_TIME, at_infinity, c * (1 - y))) as block:
        by_limit_algebra(block, Lambda(t, often), eventually_gt(a=0), at(each.qed(), x))
    for (first, low), (second, high) in (
        ((Lambda(t, real(0)), 0), (_CHANCE, y)),
        ((_CHANCE, y), (Lambda(t, real(1)), 1)),
    ):
        proof.know(tends_to_const(c=low if second is _CHANCE else high, F=at_infinity))
        have_eventually(proof, x, at_infinity, first(x) <= second(x), at(shares.qed(), x))
        proof.use(tends_to_le(f=first, g=second, F=at_infinity, l=low, m=high))
    limits = [
        proof.use(limit_eq(f=f, F=at_infinity, l=l)) for f, l in ((_CHANCE, y), (_OVER_TIME, c * (1 - y)))
    ]
    proof.rewrite(all_level_off, events_of_numbered)
    proof.rewrite(*limits)
    weighed, both = proof.parts()
    weighed.by(only=[0 <= y, y <= 1, c >= 0])
    always = both.parts()[0].parts()[0]
    always.fix(t)
    always.by(at(each.qed(), t), alone=True)
