"""A model's one line of independence, and the independence of its leaves as derived from it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from importlib import import_module

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tools.analysis.results import Step
from theories.foundations.event_lists import L, all_events
from theories.foundations.independence import mutual_indep
from theories.foundations.probability import p
from theories.independence.families import independent, mutual_indep_of_picks
from theories.independence.sigma_algebras import just
from theories.independence.tactics import DECIDED, SOURCES, Independence, items

#: Lines are merged if all their names times their total length is no more, since any two may have to swap.
MAX_MERGING = 10_000
#: The theories that tell the tactic of further kinds of leaf. Each is imported only if a model has one.
_THEORIES = {
    "union_unavail_events": "theories.independence.repairable",
    "in_states": "theories.markov.histories",
}


@lru_cache(maxsize=16)
def from_line(claim: Term) -> Independence:
    """The tactic that assumes this line. It is kept, since each time and measure asks it the same things."""
    return Independence(k.assume(claim))


def _families(event: Term) -> list[Term]:
    """Those of the components beneath a leaf's event; or the event itself, if no rule looks into it."""
    if event.head not in DECIDED and str(event.head) in _THEORIES:
        import_module(_THEORIES[str(event.head)])
    names = [each for each in k.free_variables(event) if each is not p and each.sort not in (k.REAL, k.INT)]
    if event.head in DECIDED and all(each.sort in SOURCES for each in names):
        return [SOURCES[each.sort](each) for each in names]
    return [just(event)]


def line_of(events: Sequence[Term]) -> Independence:
    """The tactic for the line that names each component beneath the events of some leaves.

    >>> from theories.prelude import A, X, fail_event, is_event, t
    >>> line_of([A, fail_event(p, X, t)]).prove(is_event(A))
    independent([A, X]), prob_space(p) ⊢ A ∈ events
    """
    return from_line(independent(p, [family for event in events for family in _families(event)]))


@lru_cache(maxsize=16)  # each count of a system asks for it
def _line_of_list(listed: Term) -> Independence:
    return line_of(items(listed))


def independence_of_leaves(listed: Term) -> list[Theorem]:
    """That the leaves' events are events, and that they are mutually independent.

    >>> from theories.prelude import A, X, fail_event, t
    >>> independence_of_leaves(k.to_term([A, fail_event(p, X, t)]))[1]
    independent([A, X]), prob_space(p) ⊢ mutual_indep([A, {X ≤ t}])
    """
    line = _line_of_list(listed)
    multiply = line.prove(mutual_indep(p, listed))
    return [line.prove(all_events(p, listed)), multiply]


def independence_step(facts: Sequence[Theorem]) -> Step:
    """The step of a derivation that shows these leaves to be independent."""
    listed = k.to_term([fact.conclusion.args[0].args[1] for fact in facts], L.sort)
    line = _line_of_list(listed)
    line.prove(mutual_indep(p, listed))
    both = line.prove(all_events(p, listed) & mutual_indep(p, listed))
    return Step("these events are independent", mutual_indep_of_picks.name, both)


def _lines(theorem: Theorem) -> list[Term]:
    return [each for each in theorem.hypotheses if each.head is independent]


def resting_on(line: Independence, theorem: Theorem) -> Theorem:
    """The theorem with its own lines of independence derived from this one."""
    return _resting_on(line, theorem, _lines(theorem))


def _resting_on(line: Independence, theorem: Theorem, claims: Sequence[Term]) -> Theorem:
    for claim in claims:
        theorem = derived.cut(line.prove(claim), theorem)
    return theorem


def on_one_line(facts: list[Theorem]) -> list[Theorem]:
    """The leaves' facts, with each dynamic part's own line of independence derived from the system's."""
    if not any(map(_lines, facts)):
        return facts
    line = line_of([fact.conclusion.args[0].args[1] for fact in facts])
    return [resting_on(line, fact) for fact in facts]


def merged(theorem: Theorem, parts: Sequence[Theorem]) -> Theorem:
    """A theorem about several systems, with the lines of these parts derived from one, if they are short."""
    lines = list(dict.fromkeys(line for part in parts for line in _lines(part) if line in theorem.hypotheses))
    listed = [items(line.args[1]) for line in lines]
    families = list(dict.fromkeys(family for each in listed for family in each))
    if len(lines) < 2 or len(families) * sum(map(len, listed)) > MAX_MERGING:
        return theorem
    names = [each.data for family in families for each in k.free_variables(family) if each is not p]
    if len(set(names)) < len(names):  # a component is an event in one system, and a failure time in another
        return theorem
    return _resting_on(from_line(independent(p, families)), theorem, lines)


def with_few_hypotheses(parts: Sequence[Theorem], prove: Callable[[Sequence[Theorem]], Theorem]) -> Theorem:
    """What `prove` makes of the parts, taken as one hypothesis so that no step holds all their laws."""
    together = _conjoined(parts)
    return derived.cut(together, prove(_parts(k.assume(together.conclusion))))


def _conjoined(parts: Sequence[Theorem]) -> Theorem:
    half = len(parts) // 2
    if not parts:
        return derived.evident(k.TRUE)
    return derived.conjoin(_conjoined(parts[:half]), _conjoined(parts[half:])) if half else parts[0]


def _parts(whole: Theorem) -> list[Theorem]:
    return [] if whole.conclusion is k.TRUE else derived.split(whole)
