"""Sections: the variables and hypotheses that several theorems share, stated once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias
from weakref import WeakKeyDictionary

from formal import kernel as k
from formal.kernel import Term
from formal.tactics.exchange.terms import as_statement
from formal.tactics.proof import Proof
from formal.tactics.statements import Lemma

if TYPE_CHECKING:
    from typing import TypedDict, Unpack

    class Options(TypedDict, total=False):
        paper: str | None
        automatic: bool
        triggers: Sequence[Term | Sequence[Term]]
        name: str | None
        remark: str | None


Stating: TypeAlias = Callable[[Callable[[Proof], object]], Lemma]
_SHARED: WeakKeyDictionary[Lemma, tuple[Term, ...]] = WeakKeyDictionary()


class Section:
    """Each theorem of a section has the section's hypotheses, and then its own. `Theory.section` makes one.

    Within a section a letter has one sort, so that it cannot stand for two things.

    >>> from formal.tactics import INT, REAL, Theory, Var, Vars
    >>> x, y = Vars("x y", REAL)
    >>> positive = Theory("Signs").section(x > 0)
    >>> @positive.theorem(given=[y > x], shows=y > 0)
    ... def pos_of_gt(proof):
    ...     "What exceeds a positive number is positive."
    >>> pos_of_gt.theorem
    ⊢ x > 0 ∧ x < y ⟹ y > 0
    >>> positive.section(Var("x", INT) >= 1)
    Traceback (most recent call last):
    formal.kernel.sorts.KernelError: x has sort Real in this section, and so cannot have Int
    """

    def __init__(
        self, state: Callable[..., Stating], given: Sequence[Term], variables: Sequence[Term]
    ) -> None:
        given = as_statement(given, k.TRUE)[0]
        self._state, self.given = state, tuple(k.to_term(each, k.BOOL, "a hypothesis") for each in given)
        self.variables = _one_sort_each(*variables, *self.given)

    def section(self, *given: Term, variables: Sequence[Term] = ()) -> Section:
        """A section within this one, with further hypotheses and variables."""
        return Section(self._state, [*self.given, *given], [*self.variables, *variables])

    def theorem(self, *, shows: Term, given: Sequence[Term] = (), **options: Unpack[Options]) -> Stating:
        """State a theorem as `Theory.theorem` does, under the section's hypotheses too."""
        given, shows = as_statement(given, shows)
        _one_sort_each(*self.variables, *(k.to_term(each, k.BOOL) for each in (*given, shows)))
        stating = self._state(given=[*self.given, *given], shows=shows, **options)

        def state(script: Callable[[Proof], object]) -> Lemma:
            lemma = stating(script)
            _SHARED[lemma] = self.given
            return lemma

        return state


def shared_hypotheses(lemma: Lemma) -> tuple[Term, ...]:
    """The hypotheses that a theorem has from its section.

    >>> from formal.tactics import REAL, Theory, Var
    >>> x = Var("x", REAL)
    >>> shared_hypotheses(Theory("Signs").section(x > 1).theorem(given=[x < 2], shows=x > 0)(lambda _: None))
    (x > 1,)
    """
    return _SHARED.get(lemma, ())


def _one_sort_each(*terms: Term) -> tuple[Term, ...]:
    letters: dict[str, Term] = {}
    for variable in k.free_variables(*terms):
        if (first := letters.setdefault(variable.data, variable)) is not variable:
            raise k.KernelError(
                f"{first.data} has sort {first.sort} in this section, and so cannot have {variable.sort}"
            )
    return tuple(letters.values())
