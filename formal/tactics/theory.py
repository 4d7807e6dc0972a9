"""A theory: definitions and theorems in the order of a chapter, each proved on first use."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term, Theorem, Value
from formal.render.layout import set_notation
from formal.render.notebook import displayed
from formal.tactics.deferring import run_imports
from formal.tactics.exchange.terms import as_statement
from formal.tactics.failure import ProofError
from formal.tactics.naming import declare_in
from formal.tactics.proof import Proof
from formal.tactics.recalling import proof_label
from formal.tactics.rules import Rule
from formal.tactics.section import Section
from formal.tactics.statements import DEFINITIONS, Definition, Erratum, Fault, Lemma, Record, Result
from formal.tactics.syntax import Implies, has_quantifier

Script = Callable[[Proof], object]

#: Every theory of this process, so that none in a file escapes being checked.
THEORIES: list[Theory] = []


@displayed("theory")
class Theory:
    """`uses` are the theories whose automatic lemmas apply here too, or a function that lists them.

    >>> theory = Theory("Squares")
    >>> x = k.Var("x", k.REAL)
    >>> @theory.theorem(given=[x > 1], shows=x < x**2)
    ... def square_gt_of_gt_one(proof):
    ...     "A number above 1 grows when it is squared."
    >>> square_gt_of_gt_one.theorem
    ⊢ x > 1 ⟹ x < x²
    """

    def __init__(self, title: str, uses: Sequence[Theory] | Callable[[], Sequence[Theory]] = ()) -> None:
        self.title, self._uses = title, uses if callable(uses) else tuple(uses)
        self._globals = caller = sys._getframe(1).f_globals
        self.module: str = caller.get("__name__", "")
        self.doc = inspect.cleandoc(caller.get("__doc__") or "")
        self.entries: list[Definition | Lemma] = []
        self.axioms: list[Lemma] = []
        self.results: list[Result] = []
        self._automatic: list[Lemma] = []
        self._digests: dict[str, str] = {}
        THEORIES.append(self)

    def __repr__(self) -> str:
        return f"Theory({self.title!r})"

    @property
    def lemmas(self) -> list[Lemma]:
        return [entry for entry in self.entries if isinstance(entry, Lemma)]

    @property
    def theorems(self) -> list[Lemma]:
        """The lemmas that have a proof: all but the axioms."""
        return [lemma for lemma in self.lemmas if lemma not in self.axioms]

    @cached_property
    def uses(self) -> tuple[Theory, ...]:
        """The theories right beneath this one. Each proof asks first, which runs the imports for it."""
        run_imports(self._globals)
        listed = self._uses() if callable(self._uses) else self._uses
        return tuple(each for each in listed if each is not self)

    @cached_property
    def ancestors(self) -> list[Theory]:
        """All the theories beneath this one, each after those that it uses."""
        return list(dict.fromkeys(each for used in self.uses for each in (*used.ancestors, used)))

    def _rules(self, own: int | None = None) -> list[Rule]:
        inherited = [lemma for theory in self.ancestors for lemma in theory._automatic]
        return [lemma.rule for lemma in inherited + self._automatic[:own]]

    def start(self, shows: Term, given: Sequence[Term] = ()) -> Proof:
        """A proof to carry out step by step, in a notebook or in a program."""
        return _begin(*as_statement(given, shows), self._rules(), Record())

    def section(self, *given: Term, variables: Sequence[Term] = ()) -> Section:
        """Hypotheses and variables for several theorems to share."""
        return Section(self.theorem, given, variables)

    # Definitions.

    def define(self, *equations: Term, doc: str, opaque: bool | None = None) -> None:
        """Define constants from `declare`, by recursion on one argument; several may call each other."""
        theorems = k.define(*equations)
        for symbol in dict.fromkeys(each.args[0].head for each in equations):
            assert isinstance(symbol, Symbol)
            own = [
                (each, theorem)
                for each, theorem in zip(equations, theorems, strict=True)
                if each.args[0].head is symbol
            ]
            hidden = has_quantifier(*[each for each, _ in own]) if opaque is None else opaque
            DEFINITIONS[symbol] = Definition(symbol, tuple(theorem for _, theorem in own), doc, hidden)
            self.entries.append(DEFINITIONS[symbol])

    def definition(
        self,
        name: str,
        params: Sequence[Term],
        body: Value,
        doc: str,
        *,
        opaque: bool | None = None,
        notation: str | None = None,
    ) -> Symbol:
        """A name for a term. It unfolds by itself unless it is opaque, as one with a quantifier is."""
        term = k.to_term(body)
        symbol = declare_in(self.module, name, *[param.sort for param in params], term.sort)
        self.define(symbol(*params, sort=term.sort) == term, doc=doc, opaque=opaque)
        if notation:
            set_notation(symbol, notation)
        return symbol

    def recursive(
        self,
        name: str,
        signature: Sequence[Sort],
        equations: Callable[[Symbol], Sequence[Term]],
        doc: str,
        *,
        opaque: bool | None = None,
    ) -> Symbol:
        """A function by recursion on a datatype, or on 0 and n + 1. The last sort is its result's."""
        symbol = declare_in(self.module, name, *signature)
        self.define(*equations(symbol), doc=doc, opaque=opaque)
        return symbol

    def include(self, *symbols: Symbol) -> None:
        """Take over definitions that were made in a lighter module, for those who need no theorem of them.

        >>> x, theory = k.Var("x", k.REAL), Theory("Cubes")
        >>> theory.include(Theory("Early").definition("cube_of", [x], x**3, "The third power."))
        >>> [each.name for each in theory.entries]
        ['cube_of']
        """
        for entry in map(DEFINITIONS.__getitem__, symbols):
            next(each for each in THEORIES if entry in each.entries).entries.remove(entry)
            self.entries.append(entry)

    # Theorems.

    def theorem(
        self,
        *,
        shows: Term,
        given: Sequence[Term] = (),
        paper: str | None = None,
        automatic: bool = False,
        triggers: Sequence[Term | Sequence[Term]] = (),
        name: str | None = None,
        remark: str | None = None,
    ) -> Callable[[Script], Lemma]:
        """State a theorem; the decorated function names it, describes it and proves it.

        `paper` is the id of the result that it is, and `remark` a note on that result. An `automatic`
        lemma applies in all later proofs without being named, so it must not feed itself. Each of the
        `triggers` is a term, or a list of terms together, whose occurrence calls for an instance.
        """
        given, shows = as_statement(given, shows)
        earlier = len(self._automatic)

        def state(script: Script) -> Lemma:
            def prove(record: Record, given: Sequence[Term] = given, shows: Term = shows) -> Theorem:
                proof = _begin(given, shows, self._rules(earlier), record)
                try:
                    script(proof)
                    return proof.qed()
                except ProofError as error:
                    if error.lemma is None:
                        error.lemma, error.place = lemma.name, _place(script, error)
                    raise

            lemma = Lemma(
                name or script.__name__,
                given,
                shows,
                prove,
                inspect.getdoc(script) or "",
                _triggers(triggers),
            )
            lemma.script, lemma.label = prove, self._label(lemma.name, script)
            self.entries.append(lemma)
            if automatic:
                self._automatic.append(lemma)
            if paper:
                self.result(paper, lemma, remark=remark)
            return lemma

        return state

    def _label(self, name: str, script: Script) -> str | None:
        """To reload the theory's own module makes a new theory. Any other file may change under this one."""
        is_own = self.module != "__main__" and getattr(script, "__globals__", None) is self._globals
        return proof_label(name, script, self._digests if is_own else {})

    def refutation(
        self, *, printed: Term, given: Sequence[Term] = (), at: Mapping[Term, Value]
    ) -> Callable[[Script], Lemma]:
        """State that, under the printed hypotheses and `at` these values, the printed conclusion is false."""
        values = {variable: k.to_term(value, variable.sort) for variable, value in at.items()}
        conditions = [k.substitute(each, values) for each in given]
        state = self.theorem(given=conditions, shows=~k.substitute(printed, values))

        def refute(script: Script) -> Lemma:
            lemma = state(script)
            lemma.refutes = (tuple(given), printed, values)
            return lemma

        return refute

    def axiom(
        self,
        name: str,
        *,
        shows: Term,
        given: Sequence[Term] = (),
        source: str,
        triggers: Sequence[Term | Sequence[Term]] = (),
    ) -> Lemma:
        """Assume a statement. Every theorem that rests on it says so."""
        theorem = k.axiom(name, Implies(given, shows))
        lemma = Lemma(name, given, shows, lambda _: theorem, source, _triggers(triggers))
        self.entries.append(lemma)
        self.axioms.append(lemma)
        return lemma

    def result(
        self,
        id: str,
        *lemmas: Lemma,
        counterexample: Lemma | None = None,
        added_hypothesis: str | None = None,
        narrower: str | None = None,
        erratum: Erratum | None = None,
        fault: Fault = "error",
        remark: str | None = None,
    ) -> None:
        """Record that these lemmas together are a paper's result, or its corrected form.

        `fault` grades a refutation. A `remark` says what else a reader with the paper should know.
        """
        if not lemmas:
            raise k.KernelError(f"{id} names no theorem")
        self.results.append(
            Result(id, lemmas, counterexample, added_hypothesis, narrower, erratum, fault, remark)
        )


def imported_theories() -> list[Theory]:
    """For `uses`: each theory from which the calling file has imported a definition or a theorem.

    >>> from theories.fault_trees.gates import OR_FT_gate
    >>> imported_theories()
    [Theory('Fault tree gates')]
    """
    values = sys._getframe(1).f_globals.values()
    entries = {
        DEFINITIONS.get(each) if isinstance(each, Symbol) else each
        for each in values
        if isinstance(each, Lemma | Symbol)
    }
    return [theory for theory in THEORIES if not entries.isdisjoint(theory.entries)]


def _begin(given: Sequence[Term], shows: Term, automatic: Sequence[Rule], record: Record) -> Proof:
    proof = Proof(Implies(given, shows), automatic, record)
    if given:
        proof.assume()
    return proof


def _triggers(triggers: Sequence[Term | Sequence[Term]]) -> list[tuple[Term, ...]]:
    return [(each,) if isinstance(each, Term) else tuple(each) for each in triggers]


def _place(script: Script, error: Exception) -> str:
    """The line of the failed step, or of the theorem if its last goal was left open."""
    import traceback

    code = script.__code__
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code is code]
    return f"{code.co_filename}:{lines[0] if lines else code.co_firstlineno}"
