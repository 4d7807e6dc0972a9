"""The bookkeeping of an induction: which assumptions join the claim, and how the cases give the goal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.syntax import ForAll, Lambda, conjuncts, fresh


class Induction:
    def __init__(
        self,
        goal: Term,
        known: Sequence[Theorem],
        variable: Term,
        generalising: Sequence[Term],
        alongside: Sequence[tuple[Term, Term]],
    ) -> None:
        self._variables, self._generalising = [variable, *(each for each, _ in alongside)], generalising
        varying = {variable, *generalising}

        def varies(*terms: Term) -> bool:
            return not varying.isdisjoint(k.free_variables(*terms))

        assumed = {part for each in known for whole in each.hypotheses for part in conjuncts(whole)}
        self._moved = [each for each in known if each.conclusion in assumed and varies(each.conclusion)]
        # An assumption that stays is made anew, apart from the conjunction that it came in.
        self._staying = [each for each in known if not varies(each.conclusion)]
        self.kept = [k.assume(each.conclusion) for each in self._staying]
        claim = ForAll(generalising, k.IMPLIES(k.And(*[each.conclusion for each in self._moved]), goal))
        self._rule = k.induct(Lambda(variable, claim), *[Lambda(each, other) for each, other in alongside])

    def cases(self, names: Sequence[Term]) -> Iterator[tuple[Term, list[Term], bool]]:
        """Each case's goal, the variables for its fields, and whether it is a case of the main claim."""
        premise = self._rule.conclusion.args[0]
        goals = iter(premise.args if premise.head is k.AND else [premise])
        main = self._variables[0]
        if main.sort is k.INT:
            yield k.IMPLIES(k.TRUE, next(goals)), [], True
            yield next(goals), [main], True
            return
        for variable in self._variables:
            for constructor in k.constructors(variable.sort):
                pool, fields = [*names, *self._variables], []
                for sort in k.field_sorts(constructor, variable.sort):
                    index = next((i for i, name in enumerate(pool) if name.sort is sort), None)
                    fields.append(fresh(sort, "h") if index is None else pool.pop(index))
                yield next(goals), fields, variable is main

    def conclude(self, cases: list[Theorem], natural: Theorem | None) -> Theorem:
        """The goal from the cases; `natural` says that an integer variable is not negative."""
        if natural:
            cases[0] = k.modus_ponens(cases[0], derived.conjoin())
        theorem = k.modus_ponens(self._rule, derived.conjoin(*cases))
        theorem = derived.conjunct(theorem, 0) if self._variables[1:] else theorem
        theorem = k.specialise(theorem, self._variables[0])
        theorem = derived.at(k.modus_ponens(theorem, natural) if natural else theorem, *self._generalising)
        theorem = k.modus_ponens(theorem, derived.conjoin(*self._moved))
        for fact in self._staying:
            theorem = derived.cut(fact, theorem)
        return theorem
