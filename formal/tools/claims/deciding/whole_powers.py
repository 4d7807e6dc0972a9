"""Real powers with a whole exponent, as products."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Proof
from formal.tactics.arithmetic import conclude

_HIGHEST_SHAPE = 10


def whole_powers(facts: Sequence[Theorem], given: Sequence[Term]) -> list[Theorem]:
    """A Weibull lifetime's power, where its shape is whole, as the product that a claim's `**` is.

    >>> from theories.foundations.calculus.powers import rpow
    >>> x = k.Var("x", k.REAL)
    >>> whole_powers([k.assume(rpow(x, 2) > 1)], [x >= 0])[0].conclusion.args[1] is x * x
    True
    """
    found = []
    for term in k.subterms(*[each.conclusion for each in facts]):
        if (
            str(term.head) == "rpow"
            and not term.loose
            and term.args[1].head == "number"
            and term.args[1].data in range(1, _HIGHEST_SHAPE + 1)
        ):
            from theories.foundations.calculus.powers import rpow, rpow_add, rpow_one, zero_rpow

            base, count, x = term.args[0], int(term.args[1].data), k.Var("x", k.REAL)
            proof = Proof(k.IMPLIES(x >= 0, rpow(x, count) == x**count))
            proof.by(rpow_one(), zero_rpow(y=count), *[rpow_add(y=n, z=1) for n in range(1, count)])
            with suppress(k.Unproved):
                sign = conclude(base >= 0, map(k.assume, given), effort=1)
                found.append(k.modus_ponens(k.instantiate(proof.qed(), {x: base}), sign))
    return found
