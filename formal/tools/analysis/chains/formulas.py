"""The mean time to absorption and the long-run values of a small chain, as proved formulas in its rates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from formal import kernel as k
from formal.algebra.rational_functions import Field, Limits, NoNormalForm, Ratio, arithmetic
from formal.kernel import Term, Theorem
from formal.kernel.chains import STATE
from formal.tactics import Lemma, Proof, ProofError, derived
from formal.tactics.syntax import fresh
from formal.tools.analysis.chains.chain import Chain, variable
from formal.tools.analysis.chains.equations import closed_classes
from formal.tools.analysis.chains.exploring import explore
from theories.markov import small_chains
from theories.markov.commands import entry_rate, gain, hitting_time, one_on
from theories.markov.long_run import (
    long_run_frequency_of_gain,
    long_run_prob_of_gain,
    mean_time_of_hitting_time,
)
from theories.markov.small_chains import Listed, by_listed_states

MOST_STATES, _MOST_LISTED = 40, 130  # when those that move alike count as one, and in all
_TYPICAL = Fraction(1, 2)  # of a rate, and of a probability
_LIMITS = Limits(monomials=300, products=20_000)


class Formula(NamedTuple):
    """`theorem` says that the integral or the limit exists, and is `term`."""

    theorem: Theorem
    term: Term


def _lumped(states: Sequence[Listed]) -> list[int]:
    """The coarsest blocks whose states agree in being down, and in their rates into each block."""
    blocks, count = [int(each.inside) for each in states], 0
    while True:
        numbers: dict[object, int] = {}
        flows = (frozenset(Counter((rate, blocks[to]) for rate, to in each.moves).items()) for each in states)
        blocks = [numbers.setdefault(key, len(numbers)) for key in zip(blocks, flows, strict=True)]
        if len(numbers) == count:
            return blocks
        count = len(numbers)


class _Table:
    """A chain's states, with its generator over the rational functions."""

    def __init__(self, chain: Chain) -> None:
        # Only which moves exist matters here. A move that changes nothing is no term of any equation.
        plain = [each._replace(rate=1) for each in chain.commands]
        even = [(k.DIV(1, len(chain.starts)), state) for _, state in chain.starts]
        space = explore(Chain(plain, chain.down, even), max_states=_MOST_LISTED + 1)
        if not space.complete or space.found > _MOST_LISTED:
            raise NoNormalForm("the chain has too many states")
        rates, down = [k.to_term(each.rate) for each in chain.commands], space.down.tolist()
        self.firsts = [(chance, at) for (chance, _), at in zip(chain.starts, space.starts, strict=True)]
        self.field = Field(*rates, *(chance for chance, _ in self.firsts), limits=_LIMITS)
        self.zero, self.one = self.field.constant(0), self.field.constant(1)
        moves = space.moves.T.tolist()
        self.listed = [
            Listed(
                k.And(*[variable(i) == value for i, value in enumerate(row)]),
                down[at],
                [(rates[command], to) for source, command, to in moves if source == at],
            )
            for at, row in enumerate(space.states.tolist())
        ]
        #: The equations are solved for blocks of states that move alike.
        self.blocks = _lumped(self.listed)
        heads = [self.listed[self.blocks.index(block)] for block in range(max(self.blocks) + 1)]
        if len(heads) > MOST_STATES:
            raise NoNormalForm("the chain has too many states")
        self.down = [each.inside for each in heads]
        self.rows = [
            [(self.field.ratio(rate), self.blocks[to]) for rate, to in each.moves if self.blocks[to] != block]
            for block, each in enumerate(heads)
        ]
        links = np.array([(at, to) for at, row in enumerate(self.rows) for _, to in row], int).reshape(-1, 2)
        self.classes: list[int] = closed_classes(len(heads), *links.T).tolist()

    def drift(self, values: Sequence[Ratio]) -> list[Ratio]:
        rows = enumerate(self.rows)
        return [sum((rate * (values[to] - values[at]) for rate, to in row), self.zero) for at, row in rows]

    def solve(self, free: Sequence[bool], right: Sequence[Ratio]) -> list[Ratio]:
        """The x with −Qx = right on the free states, and x = 0 on the others."""
        rows: dict[int, dict[int, Ratio]] = {}  # the right side is column −1
        for at in (at for at, each in enumerate(free) if each):
            row = rows[at] = {-1: -right[at], at: sum((rate for rate, _ in self.rows[at]), self.zero)}
            for rate, to in (move for move in self.rows[at] if free[move[1]]):
                row[to] = row.get(to, self.zero) - rate
        for pivot in reversed(rows):
            scale = rows[pivot].pop(pivot)
            rows[pivot] = {column: each / scale for column, each in rows[pivot].items()}
            for row in (row for row in rows.values() if pivot in row):
                factor = row.pop(pivot)
                for column, each in rows[pivot].items():
                    row[column] = row.get(column, self.zero) - factor * each
        return [-rows[at][-1] if at in rows else self.zero for at in range(len(free))]

    def gains(self, values: Sequence[Ratio]) -> list[list[Ratio]]:
        """The g and the h of Poisson's equation."""
        others = [head != at for at, head in enumerate(self.classes)]
        within = [other and head >= 0 for other, head in zip(others, self.classes, strict=True)]
        earned, length = (self.drift(self.solve(within, each)) for each in (values, [self.one] * len(values)))
        fixed = [self.zero if i < 0 else (values[i] + earned[i]) / (length[i] + 1) for i in self.classes]
        mixed = self.solve([head < 0 for head in self.classes], self.drift(fixed))
        gains = [a + b for a, b in zip(fixed, mixed, strict=True)]
        return [gains, self.solve(others, [a - b for a, b in zip(values, gains, strict=True)])]


def _positive(proof: Proof, term: Term, known: dict[Term, Theorem | None]) -> Theorem | None:
    """⊢ term > 0, part by part where it is a sum or a product, since the solver is slow on polynomials."""
    if term not in known:
        parts = [_positive(proof, arg, known) for arg in term.args] if term.head in (k.ADD, k.MUL) else [None]
        if all(parts):
            x, y = k.Var("x", k.REAL), k.Var("y", k.REAL)
            schema = derived.chain(x > 0, y > 0, (x + y if term.head is k.ADD else x * y) > 0)
            rule = k.instantiate(derived.evident(schema), {x: term.args[0], y: term.args[1]})
            known[term] = derived.apply(rule, *filter(None, parts))
        else:
            try:
                known[term] = proof.derive(term > 0)
            except ProofError:
                known[term] = None
    return known[term]


def _proved(
    chain: Chain,
    given: Sequence[Term],
    table: _Table,
    solutions: list[list[Ratio]],
    claim: Term,
    lemma: Lemma,
) -> Formula:
    field, zero = table.field, table.zero
    starts = (field.ratio(chance) * solutions[0][table.blocks[at]] for chance, at in table.firsts)
    value = field.quotient(sum(starts, zero), _TYPICAL)
    of_blocks = [[field.quotient(each, _TYPICAL) for each in some] for some in solutions]
    terms = [[some[block] for block in table.blocks] for some in of_blocks]
    proof = small_chains.theory.start(k.substitute(claim, {_VALUE: value}))
    proof.known += [k.assume(each) for each in given]
    signs: dict[Term, Theorem | None] = {}
    written = arithmetic(value, *[each for some in terms for each in some])
    divisors = dict.fromkeys(each.args[1] for each in written if each.head is k.DIV)
    nonzero = []
    for divisor in divisors:
        if sign := _positive(proof, divisor, signs):
            x = k.Var("x", k.REAL)
            rule = k.instantiate(derived.evident(k.IMPLIES(x > 0, x != 0)), {x: divisor})
            nonzero.append(k.modus_ponens(rule, sign))
    proof.known += nonzero
    by_listed_states(proof, STATE, table.listed, table.firsts, terms)
    return Formula(chain.conclude(lemma, proof.qed(), l=value), value)


_VALUE = fresh(k.REAL)


def mean_time_formula(chain: Chain, given: Sequence[Term] = ()) -> Formula | None:
    """The mean time until a stopped chain is down, under the chain's hypothesis and what is `given`.

    None if it is infinite, if the chain or the formula is too large, or if what is given does not show
    that the rates are not negative and the denominators not 0.

    >>> from formal.tools.analysis.chains import Command
    >>> rate, failed = k.Var("rate", k.REAL), variable(0)
    >>> commands = [Command(failed == 0, 2 * rate, {0: 1}), Command(failed == 1, rate, {0: 2})]
    >>> pair = Chain(commands, down=failed == 2)
    >>> mean_time_formula(pair, [rate > 0]).term
    3/(2·rate)
    """
    try:
        table, terms = _Table(chain), chain.terms
        up = [not down for down in table.down]
        if any(head >= 0 and each for head, each in zip(table.classes, up, strict=True)):
            return None
        if any(down and up[to] for down, row in zip(table.down, table.rows, strict=True) for _, to in row):
            raise ValueError("the chain can leave its down states: take the stopped chain")
        claim = hitting_time(terms["commands"], terms["starts"], terms["S"], _VALUE)
        times = table.solve(up, [table.one] * len(up))
        return _proved(chain, given, table, [times], claim, mean_time_of_hitting_time)
    except (NoNormalForm, ProofError):
        return None


def long_run_formula(chain: Chain, given: Sequence[Term] = (), *, frequency: bool = False) -> Formula | None:
    """The limit of the probability of being down, or of the `frequency` of going down. None as above.

    >>> from formal.tools.analysis.chains import Command
    >>> a, b, failed = k.Var("a", k.REAL), k.Var("b", k.REAL), variable(0)
    >>> unit = Chain([Command(failed == 0, a, {0: 1}), Command(failed == 1, b, {0: 0})], failed == 1)
    >>> long_run_formula(unit, [a > 0, b > 0]).term
    a/(a + b)
    """
    try:
        table, terms = _Table(chain), chain.terms
        values, measured = [table.one * int(down) for down in table.down], one_on(terms["S"])
        if frequency:
            values = [
                each * int(not down) for each, down in zip(table.drift(values), table.down, strict=True)
            ]
            measured = entry_rate(terms["commands"], terms["S"])
        claim = gain(terms["commands"], terms["starts"], measured, _VALUE)
        lemma = long_run_frequency_of_gain if frequency else long_run_prob_of_gain
        return _proved(chain, given, table, table.gains(values), claim, lemma)
    except (NoNormalForm, ProofError):
        return None
