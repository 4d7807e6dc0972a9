"""Named things of a theory: definitions, lemmas, and the results of a paper."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from itertools import count
from typing import Literal, TypeAlias
from weakref import WeakKeyDictionary

from formal import kernel as k
from formal.cache import may_recall
from formal.frozen import frozen
from formal.kernel import Symbol, Term, Theorem, Value
from formal.render.notebook import displayed
from formal.render.text import text
from formal.tactics.ahead import turn_to_prove
from formal.tactics.derived import instance
from formal.tactics.matching import Classes, Matcher
from formal.tactics.recalling import anew, is_recalled, keep, proving_lemma, recalled
from formal.tactics.rules import Rule, Trigger, opened
from formal.tactics.syntax import Implies


@displayed("definition")
@dataclass(eq=False)
class Definition:
    """A defined constant. An opaque one unfolds only where a proof names it."""

    symbol: Symbol
    equations: tuple[Theorem, ...]
    doc: str
    opaque: bool

    @property
    def name(self) -> str:
        return self.symbol.name

    @cached_property
    def rules(self) -> list[Rule]:
        return [self._rule(equation) for equation in self.equations]

    def _rule(self, equation: Theorem) -> Rule:
        claim = equation.conclusion
        left = (claim if claim.head is k.EQ else claim.args[1]).args[0]
        return Rule(claim, list(k.free_variables(claim)), lambda: equation, triggers=[(left,)], origin=self)


DEFINITIONS: dict[Symbol, Definition] = {}


def definition_of(symbol: Symbol) -> Definition | None:
    """None for a built-in or primitive symbol."""
    return DEFINITIONS.get(symbol)


def unfold_once(term: Term) -> tuple[Rule, Theorem] | None:
    """The first equation of the term's definition that applies, and its instance."""
    definition = definition_of(term.head) if isinstance(term.head, Symbol) else None
    for rule in definition.rules if definition else ():
        matcher = Matcher(rule.variables, (), Classes())
        for match in matcher.match_top(rule.triggers[0][0], term, matcher.start):
            return rule, rule.instance(match)
    return None


def _display_of(symbol: Symbol) -> str | None:
    definition = definition_of(symbol)
    return definition._repr_html_() if definition else None  # type: ignore[attr-defined]


Symbol._repr_html_ = _display_of  # type: ignore[attr-defined]
displayed("term", latex=True)(Term)
displayed("theorem", latex=True)(Theorem)


@frozen
class Step:
    """One line of a proof's outline."""

    depth: int
    verb: str
    claim: Term | None = None
    uses: tuple[str, ...] = ()


#: Steps, and among them the outline of each case, which stays together whenever the case is proved.
Outline: TypeAlias = list["Step | Outline"]


@dataclass
class Record:
    """What a proof did: its outline, and the lemmas and definitions that it drew on."""

    outline: Outline = field(default_factory=list)
    uses: dict[Lemma | Definition, None] = field(default_factory=dict)

    @property
    def steps(self) -> list[Step]:
        """The outline line by line, with short names for the variables that tactics made up."""
        steps = list(_flattened(self.outline))
        variables = k.free_variables(*[step.claim for step in steps if step.claim is not None])
        taken, names = {each.data for each in variables}, {}
        for variable in variables:
            if made_up := re.fullmatch(r"(.+)′\d+", variable.data):
                options = (f"{made_up[1]}{number or ''}" for number in count())
                taken.add(name := next(each for each in options if each not in taken))
                names[variable] = k.Var(name, variable.sort)
        return [
            replace(step, claim=k.substitute(step.claim, names)) if names and step.claim is not None else step
            for step in steps
        ]


def _flattened(outline: Outline) -> Iterator[Step]:
    for item in outline:
        yield from [item] if isinstance(item, Step) else _flattened(item)


@displayed("lemma")
class Lemma:
    """A statement, which holds for all values of its variables, and the way to prove it on first use."""

    def __init__(
        self,
        name: str,
        given: Sequence[Term],
        shows: Term,
        prove: Callable[[Record], Theorem],
        doc: str = "",
        triggers: Sequence[Trigger] = (),
    ) -> None:
        self.name, self.given, self.shows, self.doc = name, tuple(given), shows, doc
        if not all(type(each) is Term and each.sort is k.BOOL for each in (*given, shows)):
            self.statement = Implies(given, shows)  # which says at once what is wrong
        #: The name of its proof in the checked library. Without one it is proved in every process.
        self.label: str | None = None
        #: For a counterexample: the hypotheses and conclusion as printed, and the values that break them.
        self.refutes: tuple[tuple[Term, ...], Term, dict[Term, Term]] | None = None
        #: The proof, to be run on any hypotheses and conclusion. An axiom has none.
        self.script: Callable[[Record, Sequence[Term], Term], Theorem] | None = None
        self._prove, self._triggers = prove, triggers
        self._theorem: Theorem | None = None
        self._record = Record()
        self._proving = False
        self._failure: Exception | None = None

    def __repr__(self) -> str:
        return f"{self.name}: {text(self.statement)}"

    @cached_property
    def statement(self) -> Term:
        """Built on first use, since a command uses few of the lemmas that it imports."""
        return Implies(self.given, self.shows)

    @cached_property
    def variables(self) -> list[Term]:
        return list(k.free_variables(self.statement))

    @property
    def theorem(self) -> Theorem:
        """The kernel's theorem, recalled or proved now if it has not been."""
        if self._theorem is None and self.label and not self._proving:
            recall = partial(recalled, self.statement, lambda: self.theorem, self.label)
            self._theorem = recall()
            if self._theorem is None:
                with turn_to_prove(self.name, self.label) as waited:
                    self._theorem = (recall() if waited else None) or self._run()
        if self._theorem is None or not self.is_proved:
            self._theorem = self._run()
        return self._theorem

    @property
    def record(self) -> Record:
        """What its proof did. The proof of a recalled theorem is run for this, on recalled lemmas."""
        if self._theorem is not None and self._theorem.rule == "recall" and not self._record.outline:
            self._run()
        return self._record

    @proving_lemma()
    def _run(self) -> Theorem:
        if self._proving:
            raise k.KernelError(f"the proof of {self.name} uses {self.name} itself")
        if self._failure:
            raise self._failure
        self._proving, self._record = True, Record()
        try:
            theorem = k.genuine(self._prove(self._record))
            theorem = theorem if may_recall() else anew(theorem)
        except Exception as error:
            self._failure = error  # so that each theorem above it does not spend the budget again
            raise
        finally:
            self._proving = False
        if theorem.conclusion is not self.statement or theorem.hypotheses:
            raise k.KernelError(f"the proof of {self.name} proves something else: {theorem}")
        return keep(theorem, self.label) if self.label else theorem

    @property
    def is_proved(self) -> bool:
        """Whether its theorem has been made yet, and from scratch if it must be. Asking proves nothing."""
        return self._theorem is not None and (not is_recalled(self._theorem) or may_recall())

    def restated(self, given: Sequence[Term], shows: Term) -> Lemma:
        """Another statement with this lemma's proof, which will do for it or not. No theory lists it."""
        if (script := self.script) is None:
            raise k.KernelError(f"{self.name} has no proof to run again")
        return Lemma(self.name, given, shows, lambda record: script(record, given, shows))

    def named(self, values: Mapping[str, Value]) -> dict[Term, Value]:
        """These values, by variable instead of by its name."""
        variables = {each.data: each for each in self.variables}
        if unknown := values.keys() - variables.keys():
            raise k.KernelError(f"{self.name} has no variable {min(unknown)}; it has {', '.join(variables)}")
        return {variables[name]: value for name, value in values.items()}

    def __call__(self, **values: Value) -> Theorem:
        """The theorem with some variables given values, by name; the others stay as they are."""
        chosen = self.named(values)
        theorem = instance(self.theorem, chosen)
        CITED[theorem] = self
        return theorem

    @cached_property
    def rule(self) -> Rule:
        shape, bound = opened(k.assume(self.statement))

        def prove() -> Theorem:
            return k.modus_ponens(k.discharge(self.statement, shape), self.theorem) if bound else self.theorem

        return Rule(shape.conclusion, [*self.variables, *bound], cache(prove), (), self._triggers, self)


#: The lemma behind an instance, so that an outline can name it.
CITED: WeakKeyDictionary[Theorem, Lemma] = WeakKeyDictionary()

#: A lemma; a definition to unfold; a theorem; or a term, which only calls for instances.
Fact: TypeAlias = Lemma | Symbol | Theorem | Term


@frozen
class Erratum:
    """A fault in a paper: what is printed, why it cannot stand, what does hold, and whose slip it seems.

    One that `is_remark` finds no fault with the paper, and only warns its reader.
    """

    label: str
    printed: str
    fault: str
    correction: str
    origin: str
    is_remark: bool = False

    @property
    def kind(self) -> str:
        return "remark" if self.is_remark else "erratum"

    @property
    def parts(self) -> dict[str, str]:
        """The four texts, under their headings."""
        fault, correction = ("Caution", "Here") if self.is_remark else ("Fault", "Correction")
        return {
            "Printed": self.printed,
            fault: self.fault,
            correction: self.correction,
            "Origin": self.origin,
        }


Fault: TypeAlias = Literal["error", "misprint", "rounding"]
#: How grave a refutation is, the gravest first.
FAULTS: dict[Fault, str] = {
    "error": "the statement is wrong",
    "misprint": "a slip in a table or in typesetting, where the authors' own theorem is right",
    "rounding": "only the last digits of a figure differ",
}


@frozen
class Result:
    """One numbered result of a paper, and the lemmas that together are our form of it."""

    id: str
    lemmas: tuple[Lemma, ...]
    counterexample: Lemma | None = None
    added_hypothesis: str | None = None
    narrower: str | None = None
    erratum: Erratum | None = None
    grade: Fault = "error"
    remark: str | None = None

    @property
    def fault(self) -> Fault | None:
        """The grade, which only a refuted result has."""
        return self.grade if self.status == "refuted" else None

    @property
    def obligations(self) -> tuple[Lemma, ...]:
        return (*self.lemmas, *filter(None, [self.counterexample]))

    @property
    def status(self) -> str:
        """The status once all the obligations are proved."""
        if self.added_hypothesis:
            return "proved-with-hypothesis"
        return "refuted" if self.counterexample else "proved"
