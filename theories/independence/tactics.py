"""From one line of independence to the independence of any composite times or events over separate names.

>>> from formal.kernel import assume
>>> from theories.dynamic_diagrams.failure_times import standby
>>> from theories.dynamic_diagrams.operators import R_AND, TIME
>>> from theories.dynamic_diagrams.reliability import indep_var
>>> from formal.tactics import Vars
>>> a, b, c, d = Vars("a b c d", TIME)
>>> Independence(assume(independence_of([a, b, c, d]))).prove(indep_var(p, standby(a, c, 0), R_AND(d, b)))
independent([a, b, c, d]), prob_space(p) ⊢ indep_var(standby(a, c, 0), d·b)
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, reduce

from formal import kernel as k
from formal.kernel import Sort, Term, Theorem
from formal.tactics import Lemma, derived, recalling
from formal.tactics.resolution import backward, concluding, forward, unfolding
from formal.tactics.syntax import fresh
from theories.foundations.independence import indep, mutual_indep
from theories.foundations.probability import EVENT, events, p, p_space, prob_space
from theories.foundations.random_variables import TIME, fail_event, random_variable
from theories.independence import families, regrouping, sigma_algebras
from theories.independence.families import history_events, independent
from theories.independence.regrouping import NO_EVENTS
from theories.independence.sigma_algebras import FAMILY, G, S, just, sigma, time_events

__all__ = ["DECIDED", "RULES", "SOURCES", "Independence", "independence_of", "items", "names_in"]

#: For each sort of named thing, the family of events that one generates.
SOURCES: dict[Sort, Callable[[Term], Term]] = {
    EVENT: just,
    TIME: lambda time: time_events(p, time),
    families.history.sort: history_events,
}
#: For each operator that makes an event of one name, the theorem that the name's own family decides it.
DECIDED: dict[object, Lemma] = {
    "var": families.decided_by_itself,
    fail_event: families.decided_by_time,
    k.APPLY: families.decided_by_history,
}
#: For each other operator, the theorem that it makes a random variable, or an event that a family decides.
RULES: dict[object, Lemma] = {
    k.UNION: regrouping.union_mem_sigma,
    k.INTER: sigma_algebras.inter_mem_sigma,
    k.DIFF: regrouping.diff_mem_sigma,
    k.EMPTY: regrouping.empty_mem_sigma,
    p_space: regrouping.space_mem_sigma,
    fail_event: sigma_algebras.fail_event_mem_sigma,
}
_NO_FAMILIES = k.to_term([], k.List(FAMILY))
#: What follows from a line of no more names is kept in the checked library.
_MOST_NAMES_KEPT = 20


def items(written: Term) -> list[Term]:
    """The items of a list that is written out.

    >>> from theories.prelude import A, B
    >>> items(k.to_term([A, B]))
    [A, B]
    """
    found = []
    while written.head is k.CONS:
        found.append(written.args[0])
        written = written.args[1]
    if written.head is not k.NIL:
        raise k.KernelError(f"the list {written} is not written out")
    return found


def names_in(term: Term) -> list[Term]:
    """The random things that a term speaks of, in the order of their appearance.

    >>> from theories.prelude import A, B
    >>> names_in((A | B) & A)
    [A, B]
    """
    return [each for each in k.free_variables(term) if each.sort in SOURCES]


def independence_of(names: Sequence[Term]) -> Term:
    """The claim that these failure times, events and histories are mutually independent.

    >>> from theories.prelude import A
    >>> independence_of([A, k.Var("pump", TIME)])
    independent([A, pump])
    """
    return independent(p, [SOURCES[name.sort](name) for name in names])


@cache
def _gates() -> dict[object, Lemma]:
    from theories.independence.measurable import CLOSURE  # a static model starts faster without

    return CLOSURE


class Independence:
    """Proves what follows from a theorem `independence_of(names)`, under the hypothesis `prob_space(p)`.

    The work for a claim grows with the stretch of the line that its names span, and not with the whole line.

    >>> from theories.prelude import A, B, C
    >>> line = Independence(k.assume(independence_of([A, B, C])))
    >>> line.prove(indep(p, A | C, B))
    independent([A, B, C]), prob_space(p) ⊢ indep(A ∪ C, B)
    >>> line.prove(indep(p, A | C, C))
    Traceback (most recent call last):
    formal.kernel.sorts.KernelError: C is in two of the groups, which need not be independent
    """

    def __init__(self, line: Theorem) -> None:
        if line.conclusion.head is not independent or line.conclusion.args[0] is not p:
            raise k.KernelError(f"{line.conclusion} is not a line of independence")
        self._families = items(line.conclusion.args[1])
        self._places = {family: place for place, family in enumerate(self._families)}
        self._space, self._tails = k.assume(prob_space(p)), [line]
        self._known = {each.conclusion: each for each in (line, self._space)}
        #: Apart from what is known, since these may be recalled, and must then still have a proof at hand.
        self._answers: dict[Term, Theorem] = {}

    def prove(self, claim: Term) -> Theorem:
        """A claim made of `indep`, `mutual_indep`, `independent`, `is_event` and `random_variable`.

        Definitions such as `indep_var`, `indep_three` and `all_events` are unfolded on the way.

        >>> from theories.prelude import A, B
        >>> Independence(k.assume(independence_of([A, B]))).prove(mutual_indep(p, [B, p_space(p) - A]))
        independent([A, B]), prob_space(p) ⊢ mutual_indep([B, Ω ∖ A])
        """
        if len(self._families) > _MOST_NAMES_KEPT:
            return self._derived(claim)
        if claim not in self._answers:
            premises = self._tails[0], self._space
            self._answers[claim] = recalling.derivation(claim, premises, lambda: self._derived(claim))
        return self._answers[claim]

    def _derived(self, claim: Term) -> Theorem:
        return backward(claim, self._rule, self._known)

    def _rule(self, claim: Term) -> Theorem:
        """The claim, or an implication that ends in it."""
        head = claim.head
        if head is k.FORALL:
            point = fresh(claim.args[0].sort.args[0])
            return k.generalise(point, self._derived(claim.args[0](point)))
        if head is independent:
            return self._grouped([[self._place(each)] for each in items(claim.args[1])])
        if head is mutual_indep:
            return self._mutual_indep(items(claim.args[1]))
        if head is indep:
            self._derived(mutual_indep(p, list(claim.args[1:])))
            return concluding(regrouping.indep_of_mutual_indep, claim)
        if head is prob_space:
            return concluding(sigma_algebras.prob_space_generated, claim)
        if head is k.SUBSET:
            return self._subset(*claim.args)
        if head is random_variable:
            return self._random(claim)
        if head is k.APPLY and claim.args[0] is events(p):
            event = claim.args[1]
            return regrouping.is_event_of_decided(A=event, G=self._union(self._group(event)))
        if head is k.APPLY and claim.args[0].head is sigma:
            return self._decided(claim)
        return unfolding(claim)

    # Measurability.

    def _random(self, claim: Term) -> Theorem:
        space, time = claim.args
        if space is p:
            if time.head == "var":
                both = sigma_algebras.time_events_subset_iff(X=time)
                return derived.transport(both, self._derived(both.conclusion.args[0]))
            return sigma_algebras.random_variable_of_generated(X=time, G=self._union(self._group(time)))
        if time.head == "var":
            return concluding(sigma_algebras.random_variable_generated, claim)
        return self._by_operator(claim)

    def _decided(self, claim: Term) -> Theorem:
        family, event = claim.args[0].args[1], claim.args[1]
        if family is just(event):
            return families.decided_by_itself(A=event)
        names = [each for each in event.args or [event] if each.sort in SOURCES]
        if event.head not in DECIDED or len(names) != 1 or names[0].head != "var":
            return self._by_operator(claim)
        own = SOURCES[names[0].sort](names[0])
        if own is family:
            return concluding(DECIDED[event.head], claim)
        return regrouping.decided_mono(A=event, G=own, H=family)

    def _by_operator(self, claim: Term) -> Theorem:
        term = claim.args[1]
        if lemma := RULES.get(term.head) or _gates().get(term.head):
            return concluding(lemma, claim)
        return unfolding(claim, 1)

    def _subset(self, family: Term, whole: Term) -> Theorem:
        if family is NO_EVENTS:
            return derived.instance(derived.evident(NO_EVENTS <= S), {S: whole})
        if whole is events(p):
            if family.head is k.UNION:
                return concluding(regrouping.union_subset, family <= whole)
            return forward(regrouping.independent_head, self._tail(self._place(family)))
        rest = derived.instance(derived.evident(G <= G), {G: whole})
        while rest.conclusion.args[0].head is k.UNION:  # all the members at once, as each will be asked for
            first, rest = derived.split(forward(regrouping.subsets_of_union_subset, rest))
            self._known[first.conclusion] = first
        self._known[rest.conclusion] = rest
        if (family <= whole) not in self._known:
            raise k.KernelError(f"{family} is not in the group {whole}")
        return self._known[family <= whole]

    # Independence.

    def _place(self, family: Term) -> int:
        if family not in self._places:
            raise k.KernelError(f"{family} is not in the line of independence")
        return self._places[family]

    def _group(self, term: Term) -> list[int]:
        if term.sort is EVENT and just(term) in self._places:
            return [self._places[just(term)]]
        return sorted(self._place(SOURCES[name.sort](name)) for name in names_in(term))

    def _union(self, group: Sequence[int]) -> Term:
        members = [self._families[place] for place in reversed(group)]
        return reduce(lambda rest, family: family | rest, members) if members else NO_EVENTS

    def _tail(self, place: int) -> Theorem:
        """That the line is independent from this place on."""
        while len(self._tails) <= place:
            self._tails.append(forward(regrouping.independent_tail, self._tails[-1]))
        return self._tails[place]

    def picked(self, listed: Sequence[Term]) -> tuple[Theorem, Theorem]:
        """That some families are independent, and that each decides one of the events in turn.

        >>> from theories.prelude import A, B
        >>> Independence(k.assume(independence_of([A, B]))).picked([B])[1].conclusion
        picks([B], [B])
        """
        groups = [self._group(event) for event in listed]
        unions = [self._union(group) for group in groups]
        line = self._known.get(claim := independent(p, unions)) or self._grouped(groups)
        self._known[claim] = line
        picked = families.picks_nil(Gs=_NO_FAMILIES)
        for event, family in zip(reversed(listed), reversed(unions), strict=True):
            # The two usual cases take one step, since a model may have thousands of them.
            if family.head is just and family.args[0] is event:
                picked = forward(families.picks_event, picked, A=event)
            elif family.head is time_events and event.head is fail_event and event.args[1] is family.args[1]:
                picked = forward(families.picks_failure, picked, X=event.args[1], t=event.args[2])
            else:
                picked = forward(families.picks_cons, self._derived(sigma(p, family)(event)), picked)
        return line, picked

    def _mutual_indep(self, listed: Sequence[Term]) -> Theorem:
        both = forward(families.mutual_indep_of_picks, self._space, *self.picked(listed))
        measurable, multiply = derived.split(both)
        self._known |= {each.conclusion: each for each in (both, measurable)}
        return multiply

    def _grouped(self, groups: Sequence[Sequence[int]]) -> Theorem:
        """That the groups' unions are independent. Each family in turn, from the last, joins its group."""
        owners: dict[int, int] = {}
        for index, place in ((index, place) for index, group in enumerate(groups) for place in group):
            if place in owners:
                name = self._families[place]
                raise k.KernelError(f"{name} is in two of the groups, which need not be independent")
            owners[place] = index
        start, end = min(owners, default=0), max(owners, default=-1) + 1
        rest = self._tail(end).conclusion.args[1]
        so_far, begun = regrouping.regroups_nil(Gs=rest), list[int]()  # the groups so far, the last first
        for place in reversed(range(start, end)):
            lemma = regrouping.regroups_keep if place in owners else regrouping.regroups_drop
            so_far = forward(lemma, so_far, G=self._families[place])
            if place in owners:
                so_far = self._inserted(so_far, owners[place], begun)
        for index in (index for index, group in enumerate(groups) if not group):
            added = forward(regrouping.regroups_empty, self._space, Gs=so_far.conclusion.args[2])
            so_far = self._inserted(forward(regrouping.regroups_trans, so_far, added), index, begun)
        return forward(regrouping.independent_of_regroups, so_far, self._tail(start))

    def _inserted(self, so_far: Theorem, index: int, begun: list[int]) -> Theorem:
        """Move the family at the head of the regrouped list to the place of its group, and merge it there."""
        (family, rest), swaps = so_far.conclusion.args[2].args, list[Theorem]()

        def step(lemma: Lemma) -> Theorem:
            return forward(lemma, self._space, G=family, H=rest.args[0], Gs=rest.args[1])

        while len(swaps) < len(begun) and begun[-1 - len(swaps)] < index:
            swaps.append(step(regrouping.regroups_swap))
            rest = rest.args[1]
        place, moved = len(begun) - len(swaps), None
        if place and begun[place - 1] == index:
            moved = step(regrouping.regroups_merge)
        else:
            begun.insert(place, index)
        for swap in reversed(swaps):
            passed = swap.conclusion.args[2].args[0]
            moved = moved and forward(regrouping.regroups_keep, moved, G=passed)
            moved = forward(regrouping.regroups_trans, swap, moved) if moved else swap
        return forward(regrouping.regroups_trans, so_far, moved) if moved else so_far
