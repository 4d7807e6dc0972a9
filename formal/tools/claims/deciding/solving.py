"""Calls to the solver on logic and arithmetic: an untrusted search for a model, then a kernel proof.

Whatever else a formula holds is an atom, and is hidden behind a variable. All that is known of the
atoms comes as facts. The proof of a fact may be deferred, and is then run only if the final
theorem rests on it.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf
from typing import Any

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.arithmetic import (
    is_linear,
    with_atoms_hidden,
)
from formal.tactics.recalling import own_seconds

OUT_OF_BUDGET = "the solver sees no counterexample, but its proof ran out of budget"
_FIRST_RLIMIT = 300_000  # of the solver's resource units
_QUICK_RLIMIT = 20_000


class Undecided(Exception):
    """Neither a proof nor a counterexample was found; the message says why."""


class Budget:
    """CPU time that is left, so that a busy machine changes no verdict. Nor does an empty checked library.

    If `quick`, the search for a model of non-linear formulas soon gives up, to leave time for other attempts.
    """

    def __init__(self, seconds: float, quick: bool = False) -> None:
        self.seconds, self.quick, self._end = seconds, quick, own_seconds() + seconds

    @property
    def is_spent(self) -> bool:
        return own_seconds() >= self._end

    def left(self) -> float:
        """Raises `Undecided` if there is none."""
        if self.is_spent:
            raise Undecided(f"no answer within {self.seconds:g} s; --timeout allows more")
        return self._end - own_seconds()


class DeferredProofs:
    """Facts that are assumed now and proved later, so that a refutation pays for no proof."""

    def __init__(self) -> None:
        self._proofs: dict[Term, Callable[[], Theorem]] = {}

    def defer(self, fact: Term, prove: Callable[[], Theorem]) -> Theorem:
        self._proofs.setdefault(fact, prove)
        return k.assume(fact)

    def discharge(self, theorem: Theorem, budget: Budget) -> Theorem:
        """Prove the deferred facts among the hypotheses, and remove them. A proof may defer further facts."""
        while due := [fact for fact in self._proofs if fact in theorem.hypotheses]:
            for fact in reversed(due):
                budget.left()
                try:
                    theorem = derived.cut(self._proofs[fact](), theorem)
                except k.Unproved as unproved:
                    if unproved.countermodel is not None:
                        raise
                    raise Undecided(OUT_OF_BUDGET) from None
        return theorem


def _value(found: Any) -> Any:
    import z3

    if z3.is_bool(found):
        return z3.is_true(found)
    if z3.is_algebraic_value(found):
        return float(found.approx(20).as_fraction())
    if z3.is_arith(found):
        return Fraction(found.as_string())
    return _value(found.arg(0)) if found.num_args() else inf  # an extended real


def find_model(
    formulas: Sequence[Term], budget: Budget, soft_constraints: Sequence[Term] = (), opaque: bool = False
) -> dict[Term, Any] | None:
    """Values of the atoms and variables that meet the formulas and many soft constraints, or None.

    A value is a bool, a Fraction or `inf`; any other float stands for an irrational number.
    """
    import z3  # only now, since a claim that is recalled does without

    hidden, names = with_atoms_hidden([*formulas, *soft_constraints], opaque)
    script, context = k.Script(hidden), z3.Context()
    asserted = list(z3.parse_smt2_string(script.text, ctx=context))
    limits = (_QUICK_RLIMIT, _QUICK_RLIMIT) if budget.quick and not is_linear(*hidden) else (_FIRST_RLIMIT, 0)
    for make, limit in zip((z3.SimpleSolver, z3.Solver), limits, strict=True):
        solver = make(ctx=context)
        solver.set(rlimit=limit)
        solver.add(asserted[: len(formulas)])
        answer = check(solver, budget)
        if answer == z3.unsat:
            return None
        if answer == z3.sat:
            model = _best_model(solver, asserted[len(formulas) :], budget)
            found = {each.name(): each for each in model if each.arity() == 0}
            meaning = {name: atom for atom, name in names.items()}
            return {
                meaning.get(each, each): _value(model[found[script.names[each]]])
                for each in k.free_variables(*hidden)
                if script.names.get(each) in found
            }
    budget.left()
    raise Undecided("the solver gave up")


def denial(goal: Term, facts: Sequence[Theorem]) -> list[Term]:
    """What a counterexample must meet."""
    return [~goal, *(each.conclusion for each in facts)]


def essential(goal: Term, facts: Sequence[Theorem], budget: Budget) -> Sequence[Theorem]:
    """Those of the facts that a quick solver call needs for the goal; all of them if it does not succeed."""
    import z3

    hidden, _ = with_atoms_hidden(denial(goal, facts), opaque=False)
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(rlimit=_FIRST_RLIMIT)
    denied, *given = z3.parse_smt2_string(k.Script(hidden).text, ctx=solver.ctx)
    solver.add(denied)
    if check(solver, budget, *given) != z3.unsat:
        return facts
    core = {each.get_id() for each in solver.unsat_core()}
    return [fact for fact, formula in zip(facts, given, strict=True) if formula.get_id() in core]


def check(solver: Any, budget: Budget, *assumed: Any) -> Any:
    """The solver's answer. Its own clock is the wall's, so a watcher stops it when the budget is spent."""
    import z3

    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.05):
            if budget.is_spent:
                solver.ctx.interrupt()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        answer = solver.check(*assumed)
    finally:
        done.set()
        watcher.join()
    if answer == z3.unknown and "keyboard" in solver.reason_unknown():
        raise KeyboardInterrupt
    budget.left()
    return answer


def _best_model(solver: Any, soft_constraints: list[Any], budget: Budget) -> Any:
    """A model of the solver's formulas; of soft constraints that clash, the last is given up."""
    import z3

    model = solver.model()
    while soft_constraints:
        answer = check(solver, budget, *soft_constraints)
        if answer != z3.unsat:
            return solver.model() if answer == z3.sat else model
        clash = {each.get_id() for each in solver.unsat_core()}
        soft_constraints.pop(
            max((i for i, each in enumerate(soft_constraints) if each.get_id() in clash), default=-1)
        )
    return model
