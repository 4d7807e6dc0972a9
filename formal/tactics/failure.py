"""What a failed proof says: the open goal, and whether it is false or only undecided."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from formal import kernel as k
from formal.kernel import Term
from formal.render.notebook import displayed, instead_of_traceback
from formal.render.text import text
from formal.tactics.automation import Stuck, Unmet


@displayed("proof_error")
class ProofError(Exception):
    """`verdict` is "false" if the open goal has a counterexample, and "undecided" otherwise."""

    def __init__(
        self,
        reason: str,
        goal: Term,
        known: Sequence[Term] = (),
        verdict: str = "undecided",
        counterexample: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(reason)
        self.reason, self.goal, self.known, self.verdict = reason, goal, tuple(known), verdict
        self.counterexample = dict(counterexample or {})
        #: The theorem whose proof stopped, and the file and line of the step.
        self.lemma: str | None = None
        self.place: str | None = None
        self._find_unmet: Callable[[], list[Unmet]] = list

    @cached_property
    def unmet(self) -> list[Unmet]:
        """The lemmas' hypotheses that the step lacked. Tactics fail often, so they are found on request."""
        return list({(each.lemma, id(each.hypothesis)): each for each in self._find_unmet()}.values())

    def lacking(self, lemma: str, hypothesis: Term) -> ProofError:
        """This error, as the failure to show a hypothesis of a lemma."""
        deeper = self._find_unmet
        self._find_unmet = lambda: [Unmet(lemma, hypothesis), *deeper()]
        return self

    def also_lacking(self, find: Callable[[], list[Unmet]]) -> ProofError:
        """This error, with further hypotheses to be found on request."""
        own = self._find_unmet
        self._find_unmet = lambda: [*own(), *find()]
        return self

    def __str__(self) -> str:
        where = f" in {self.lemma}" * bool(self.lemma) + f" ({self.place})" * bool(self.place)
        lines = [f"{self.verdict}{where}: {self.reason}"]
        lines += [f"  {each.lemma} needs {text(each.hypothesis)}, which is not known" for each in self.unmet]
        lines += [f"  known  {text(each)}" for each in self.known]
        lines.append(f"  goal   {text(self.goal)}")
        if self.counterexample:
            lines.append("  at     " + ", ".join(f"{a} = {b}" for a, b in self.counterexample.items()))
        return "\n".join(lines)

    _render_traceback_ = instead_of_traceback


def _plain(value: str) -> str:
    """The solver's (- (/ 1.0 2.0)) as -1/2."""
    value = re.sub(r"\(/ (\S+) (\S+?)\)", r"\1/\2", re.sub(r"\.0\b", "", value))
    return re.sub(r"^\(- (.*)\)$", r"-\1", value)


def explained(stuck: Stuck, claim: Term, known: Sequence[Term]) -> ProofError:
    if stuck.countermodel is not None and stuck.complete:
        shown = {
            text(name): _plain(value)
            for name, value in stuck.countermodel.items()
            if name.sort in (k.REAL, k.INT, k.BOOL)
        }
        return ProofError("the goal has a counterexample", claim, known, "false", dict(sorted(shown.items())))
    reason = (
        str(stuck)
        if stuck.countermodel is None
        else "the goal does not follow from the facts named; it may be false, or need another lemma"
    )
    if stuck.unused:
        reason += f" (nothing matched {', '.join(stuck.unused)})"
    error = ProofError(reason, claim, known)
    error._find_unmet = stuck.unmet
    return error
