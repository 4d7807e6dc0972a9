"""The solver rule: a goal follows from theorems if z3 finds its negation inconsistent with them.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Iterable

from formal.kernel.smt import Script
from formal.kernel.sorts import BOOL, KernelError, require
from formal.kernel.terms import NOT, Term, checked, free_variables
from formal.kernel.theorem import Theorem, derive, genuine

# Resource units are the same on every machine. The clock only stops a solver that overruns them.
RESOURCE_LIMIT = 2_000_000
BACKSTOP_SECONDS = 20


class Unproved(KernelError):
    """`countermodel` has the solver's values for the free variables, if it found the facts too weak."""

    def __init__(self, reason: str, countermodel: dict[Term, str] | None = None) -> None:
        super().__init__(reason)
        self.countermodel = countermodel


def solve(goal: Term, facts: Iterable[Theorem] = (), effort: int = 1) -> Theorem:
    """⊢ goal, under the hypotheses of the facts. `effort` multiplies the resource limit.

    >>> solve(x > 0, [assume(x > 1)])
    x > 1 ⊢ x > 0
    """
    import z3  # only now, since a command that recalls its lemmas may do without

    require(type(effort) is int and 1 <= effort <= 1000, "effort is an integer from 1 to 1000")
    premises = [genuine(fact) for fact in facts]
    formulas = [*(premise.conclusion for premise in premises), NOT(checked(goal, BOOL))]
    script = Script(formulas)
    z3.reset_params()  # options set elsewhere in the process must not reach a proof
    # First the plain core, which is quick to succeed or fail; then z3's own choice of method.
    for make, thorough in ((z3.SimpleSolver, False), (z3.Solver, True)):
        solver = make(ctx=z3.Context())  # a fresh context, so that no query affects a later one
        limit = RESOURCE_LIMIT * effort // (1 if thorough else 2)
        # Both of these search for a model, which only delays a refutation.
        search = {"mbqi": thorough, "arith.nl.nra_check_assignment": thorough}
        # z3 would swallow Ctrl-C; Python sees it as soon as the attempt ends.
        solver.set(rlimit=limit, timeout=1000 * BACKSTOP_SECONDS, ctrl_c=False, **search)
        try:
            solver.from_string(script.text)
            answer = solver.check()
        except z3.Z3Exception as error:
            raise Unproved(f"the solver failed: {error}") from None
        if answer == z3.unsat:
            return derive("solver", goal, premises)
        if answer == z3.sat:
            model = solver.model()
            values = {each.name(): model[each].sexpr() for each in model if each.arity() == 0}
            found = {x: values[n] for x in free_variables(*formulas) if (n := script.names.get(x)) in values}
            raise Unproved("it does not follow", found)
    raise Unproved(f"the solver gave up within its budget of {limit:,} steps")
