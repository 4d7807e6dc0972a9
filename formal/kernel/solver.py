"""The solver rule: a goal follows from theorems if z3 finds its negation inconsistent with them.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import count
from threading import get_ident

from formal.kernel.smt import Script
from formal.kernel.sorts import BOOL, KernelError, require
from formal.kernel.terms import NOT, Term, checked, free_variables
from formal.kernel.theorem import Theorem, derive, genuine

# Resource units are the same on every machine. The clock only stops a solver that overruns them.
RESOURCE_LIMIT = 2_000_000
BACKSTOP_SECONDS = 20
# To make a context costs as much as a usual query. A shared one serves one thread, for a batch of queries.
_shared = lru_cache(maxsize=1)(lambda make, thread, batch: make())
_QUERIES = count(1)


class Unproved(KernelError):
    """`countermodel` has the solver's values for the free variables, if it found the facts too weak."""

    def __init__(self, reason: str, countermodel: dict[Term, str] | None = None) -> None:
        super().__init__(reason)
        self.countermodel = countermodel


def solve(goal: Term, facts: Iterable[Theorem] = (), effort: int = 1, reuse: bool = False) -> Theorem:
    """⊢ goal, under the hypotheses of the facts. `effort` multiplies the resource limit.

    With `reuse`, a short attempt in a shared context comes first. It can only prove the goal: a failure
    always comes from fresh contexts, which no earlier query affects.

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
    attempts = [(z3.SimpleSolver, 2, 0), (z3.Solver, 1, 0)]
    for make, share, query in [(z3.SimpleSolver, 20, next(_QUERIES)), *attempts] if reuse else attempts:
        solver = make(ctx=_shared(z3.Context, get_ident(), query // 500) if query else z3.Context())
        limit, seconds = RESOURCE_LIMIT * effort // share, 1 if query else BACKSTOP_SECONDS
        # The first two search for a model, which only delays a refutation. No script has strings.
        options = {"mbqi": share == 1, "arith.nl.nra_check_assignment": share == 1, "string_solver": "none"}
        # z3 would swallow Ctrl-C; Python sees it as soon as the attempt ends.
        solver.set(rlimit=limit, timeout=1000 * seconds, ctrl_c=False, **options)
        try:
            # A context remembers datatypes by name, so no two queries in it have a name in common.
            solver.from_string(re.sub(r"_(?=\d)", f"_{query}_", script.text) if query else script.text)
            answer = solver.check()
        except z3.Z3Exception as error:
            raise Unproved(f"the solver failed: {error}") from None
        if answer == z3.unsat:
            return derive("solver", goal, premises)
        if answer == z3.sat and not query:
            model = solver.model()
            values = {each.name(): model[each].sexpr() for each in model if each.arity() == 0}
            found = {x: values[n] for x in free_variables(*formulas) if (n := script.names.get(x)) in values}
            raise Unproved("it does not follow", found)
    raise Unproved(f"the solver gave up within its budget of {limit:,} steps")
