"""Exercises: statements that are set in advance, so that an answer can supply nothing but the proof."""

from __future__ import annotations

from collections.abc import Sequence

from formal import kernel as k
from formal.cache import fresh
from formal.frozen import frozen
from formal.kernel import Term
from formal.render.notebook import displayed
from formal.render.text import text
from formal.tactics.failure import ProofError
from formal.tactics.proof import Proof
from formal.tactics.recalling import anew
from formal.tactics.syntax import Implies
from formal.tactics.theory import Script, Theory


@displayed("mark")
@frozen
class Mark:
    """`status` is "passed", "failed" or "missing". `error` is the step that did not go, if one did not."""

    exercise: str
    status: str
    reason: str = ""
    error: ProofError | None = None

    def __bool__(self) -> bool:
        return self.status == "passed"

    def __repr__(self) -> str:
        return f"{self.exercise}: {self.status}" + "".join(f"\n  {line}" for line in self.reason.splitlines())


@displayed("exercise")
class Exercise:
    """A statement to prove with the lemmas of `theory`, and with no axiom but those beneath it now.

    >>> x = k.Var("x", k.REAL)
    >>> square = Exercise("square", Theory("Sheet 1"), given=[x > 1], shows=x * x > 1, doc="A square.")
    >>> square.mark(lambda proof: proof.by())
    square: passed
    >>> square.mark(k.axiom("wishful", square.statement))
    square: failed
      it rests on axioms that the exercise does not allow: wishful
    """

    def __init__(
        self, name: str, theory: Theory, *, shows: Term, given: Sequence[Term] = (), doc: str = ""
    ) -> None:
        self.name, self.given, self.shows, self.doc = name, tuple(given), shows, doc
        self.statement, self._theory = Implies(given, shows), theory
        self._axioms = frozenset(axiom.name for each in (*theory.ancestors, theory) for axiom in each.axioms)

    def __repr__(self) -> str:
        return f"{self.name}: {text(self.statement)}"

    def start(self) -> Proof:
        """A proof to carry out step by step; its `qed()` is an answer."""
        return self._theory.start(self.shows, self.given)

    @fresh()
    def mark(self, answer: Script | k.Theorem) -> Mark:
        """Judge a function that takes the proof, or a theorem. Nothing is taken from the disk."""
        try:
            if not isinstance(answer, k.Theorem):
                proof = self.start()
                answer(proof)
                answer = proof.qed()
            theorem = anew(answer)
        except ProofError as error:
            return Mark(self.name, "failed", str(error), error)
        if theorem.conclusion is not self.statement:
            fault = f"it proves another statement: {text(theorem.conclusion)}"
        elif theorem.hypotheses:
            fault = f"it assumes what is not given: {', '.join(sorted(map(text, theorem.hypotheses)))}"
        elif added := [name for name in theorem.rests_on("axiom") if name not in self._axioms]:
            fault = f"it rests on axioms that the exercise does not allow: {', '.join(added)}"
        else:
            return Mark(self.name, "passed")
        return Mark(self.name, "failed", fault)
