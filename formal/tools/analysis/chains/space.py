"""The explored states of a chain, and the theorems that enclose its measures."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from formal import kernel as k
from formal.kernel import Term, Theorem, Value
from formal.kernel.enclose import balls, precision
from formal.tactics import Lemma, derived
from formal.tools.analysis.chains.chain import Chain, roughly
from formal.tools.analysis.chains.equations import DOUBLES, Equations, closed_classes
from formal.tools.analysis.chains.stiff import NoSplit, Part, TimeScales
from theories.markov.long_run import (
    infinite_mean_time_of_bounds,
    long_run_frequency_between,
    long_run_prob_between,
    mean_time_between,
)
from theories.markov.transient import frequency_between_of_transient, prob_between_of_transient

_TIGHT = Fraction(2, 10**11)  # the relative width of an enclosure that needs no more work
_STIFF = 2e-11  # the least tolerance that a stiff chain's rounding lets it meet
_AS_BY_STEPS = Fraction(1, 10**8)
_PRECISIONS = (192, 400, 1100)
_FEW_BITS, _ALL_DIGITS, _FEW_DIGITS = 128, Fraction(1, 10**19), Fraction(1, 10**7)
_TINY = Fraction(1, 10**260)
_TINY_CHAIN, _ALWAYS_SQUARED, _QUICKLY_SQUARED, _MOST_SQUARED, _MANY = 8, 16, 100, 500, 2_000  # states
_FEW_STEPS, _MANY_STEPS, _MANY_TIMES = 1_000, 5_000, 5


class Incomplete(ValueError):
    """The measure needs states that were not explored, or equations that could not be solved."""


class Enclosure(NamedTuple):
    """`theorem` is lower ≤ term ∧ term ≤ upper. For a limit or an integral, `exists` says that it does."""

    theorem: Theorem
    term: Term
    lower: Fraction
    upper: Fraction
    exists: Theorem | None = None


class Infinite(NamedTuple):
    """`theorem` says that the integral of the probability of being up is infinite."""

    theorem: Theorem


def _end_terms(theorem: Theorem) -> tuple[Term, Term]:
    """The bounds in a conclusion of the explore rule."""
    claim = theorem.conclusion
    if claim.head is not k.EXISTS:
        return claim.args[-2], claim.args[-1]
    lower, upper = claim.args[0].args[0].args[1].args
    return lower.args[0], upper.args[1]


def _ends(theorem: Theorem) -> tuple[Fraction, Fraction]:
    lower, upper = _end_terms(theorem)
    return lower.data, upper.data


def _span(theorem: Theorem) -> Fraction:
    lower, upper = _ends(theorem)
    return upper - lower


def _width(theorem: Theorem) -> Fraction:
    return _span(theorem) / max(abs(_ends(theorem)[1]), _TINY)


def _is_within(theorem: Theorem, width: Fraction) -> bool:
    """Whether it has at most this relative width. Integers are far quicker to compare than fractions."""
    (a, b), (c, d) = (each.as_integer_ratio() for each in _ends(theorem))
    return (c * b - a * d) * width.denominator <= abs(c) * b * width.numerator or _width(theorem) <= width


def _has_complement(theorem: Theorem, width: Fraction) -> bool:
    """Whether one minus the probability has at most this relative width."""
    (a, b), (c, d) = (each.as_integer_ratio() for each in _ends(theorem))
    return (c * b - a * d) * width.denominator <= (d - c) * b * width.numerator


class _Best(dict[Term, Theorem]):
    """The narrowest of the kernel's bounds so far, by their time."""

    def keep(self, theorems: list[Theorem]) -> None:
        for theorem in theorems:
            instant = theorem.conclusion.args[3]
            self[instant] = min(theorem, self[instant], key=_span) if instant in self else theorem


class StateSpace:
    """What `explore` has found. The theorems have the chain's hypothesis, and no other.

    >>> from formal.tools.analysis.chains import Command, explore, variable
    >>> failed = variable(0)
    >>> space = explore(Chain([Command(failed < 2, 4, {0: failed + 1})], failed == 2))
    >>> space.states.tolist(), float(space.mean_time().lower)
    ([[0], [1], [2]], 0.5)
    """

    def __init__(self, chain: Chain, rule: Any) -> None:
        self.chain, self._rule, self.explored, self.found = chain, rule, 0, 0
        #: The number of each start's state.
        self.starts: list[int] = []
        #: The numbers of the states that are found, and not explored.
        self.unexplored = np.zeros(0, np.int32)
        #: Whether a solution has taken slow steps, whose rounding leaves about 11 digits.
        self.is_stiff = False
        #: The probability at the time at which the exploration was found to be enough.
        self.solved: dict[Term, Enclosure] = {}
        self._batches: tuple[list[Any], list[Any], list[Any]] = ([], [], [])
        self._classes: list[Any] = []  # once they are found, for all rates
        self._limit: Enclosure | None = None
        self._steps = 0  # the most that a solution has needed

    def at(self, chain: Chain) -> StateSpace:
        """The same states for another instance of the same general chain: see `Chain.at`."""
        if len(self._batches[0]) > 1:
            self._batches = ([self.moves], [self.states], [self.down])
        other = copy(self)
        other.chain, other._rule = chain, self._rule.at(chain.values)
        other.is_stiff, other.solved, other._limit = False, {}, None
        return other

    def record(self, explored: int, starts: list[int], moves: Any, rows: Any, down: list[bool]) -> None:
        """Take note of one batch of the kernel's exploration."""
        self.explored, self.found, self.starts = self.explored + explored, self.found + len(rows), starts
        for batches, new in zip(self._batches, (moves, rows, np.array(down, bool)), strict=True):
            batches.append(new)

    @property
    def complete(self) -> bool:
        """Whether every state has been explored."""
        return self.explored == self.found

    @property
    def moves(self) -> Any:
        """Three rows: each move's source, command and target. Moves that change nothing are left out."""
        return np.hstack(self._batches[0])

    @property
    def states(self) -> Any:
        """A row for each state, with −1 for a blank."""
        return np.vstack(self._batches[1])

    @property
    def down(self) -> Any:
        """Whether each state is down."""
        return np.concatenate(self._batches[2])

    def _require_complete(self) -> None:
        if not self.complete:
            raise Incomplete(f"only {self.explored:,} of more than {self.found:,} states were explored")

    # At given times.

    def probability(self, times: Sequence[Value], seconds: float = 30) -> list[Enclosure]:
        """The probability of being down at each time. After the `seconds`, wider bounds have to do."""
        if len(times) == 1 and (known := self.solved.get(k.to_term(times[0], k.REAL))):
            return [known]
        return self._transient(prob_between_of_transient, False, times, seconds)

    def is_enough(self, horizon: Value, tolerance: float) -> bool:
        """Whether the states so far give the probability at this time within the relative tolerance.

        Where the rounding of the steps is more than that, further states would not narrow the bounds.
        """
        self._steps = 0
        (found,) = self.probability([horizon])
        most_moves = int(np.bincount(self.moves[0], minlength=1).max())
        rounding = min(1.2 * self._steps * (most_moves + 10) * 2.0**-52, _STIFF)
        goal = Fraction(max(tolerance, _STIFF if self.is_stiff else rounding)) * found.lower
        self.solved = {k.to_term(horizon, k.REAL): found} if found.upper - found.lower <= goal else {}
        return bool(self.solved)

    def frequency(self, times: Sequence[Value], seconds: float = 30) -> list[Enclosure]:
        """The frequency of going down at each time."""
        self._require_complete()
        return self._transient(frequency_between_of_transient, True, times, seconds)

    def _transient(
        self, lemma: Lemma, entering: bool, times: Sequence[Value], seconds: float
    ) -> list[Enclosure]:
        found = self.transient(times, seconds, entering)
        return [self._enclosure(lemma, each, t=each.conclusion.args[3]) for each in found]

    def transient(self, times: Sequence[Value], seconds: float, entering: bool = False) -> list[Theorem]:
        """The kernel's own bounds at each time, which speak of the commands and of no process."""
        instants, deadline = [k.to_term(each, k.REAL) for each in times], time.monotonic() + seconds
        length, best = {each: roughly(each) for each in instants}, _Best()
        pending = [] if self._can_square and self._suits_squaring(list(length.values())) else instants
        if self._can_square:  # at the start that costs nothing, and is exact
            pending = [each for each in pending if length[each]]
        while pending:  # the steps for a late time cost an early one its last digits, so it goes again
            latest = max(pending, key=length.__getitem__)
            if split := self.split(entering, length[latest], seconds * 2 / 3):
                with suppress(k.KernelError), np.errstate(all="ignore"):  # a poor proposal may overflow
                    best.keep(self._rule.transient(pending, entering, 1100, None, *split))
                    self.is_stiff = True
            if latest not in best or not split or not self._is_final(best[latest]):
                self._by_steps(best, pending, entering, deadline)
            early, deadline = length[latest] / 8, max(deadline, time.monotonic() + seconds / 2)
            pending = [x for x in pending if self.complete and length[x] < early and _width(best[x]) > _TIGHT]
        if self._can_square:
            self._by_squaring(best, instants, entering, deadline)
        return [best[each] for each in instants]

    @property
    def _can_square(self) -> bool:
        return self.complete and self.found <= _MOST_SQUARED

    def _by_steps(self, best: _Best, instants: list[Term], entering: bool, deadline: float) -> None:
        can_square = self._can_square

        def enough(floor: float, steps: int, sums: list[tuple[Any, Any]]) -> bool:
            noise = 2e-16 * steps  # of rounding, which further steps would only add to
            for total, rest in reversed(sums):
                if not float(rest.rad()) <= noise * (float(total) + float(rest)) + floor:
                    return steps >= _MANY_STEPS if can_square else time.monotonic() > deadline
            self._steps = max(self._steps, steps)
            return True

        if can_square:
            best.keep(self._rule.transient(instants, entering, 256, partial(enough, 1e-70)))
        # The weight of the steps that are left is a difference, so a tiny value takes many bits.
        if tiny := [each for each in instants if not can_square or _ends(best[each])[1] < 1e-50]:
            best.keep(self._rule.transient(tiny, entering, 1100, partial(enough, 1e-280)))

    def _by_squaring(self, best: _Best, instants: list[Term], entering: bool, deadline: float) -> None:
        """Narrow the bounds that need it. One of many solutions is content with fewer bits, or digits."""
        is_alone = self.chain.general is None and len(instants) < _MANY_TIMES
        is_quick = self.found <= _QUICKLY_SQUARED
        if is_quick and not is_alone:
            width = _FEW_DIGITS if best else _ALL_DIGITS
            best.keep([] if best else self._rule.transient(instants, entering, _FEW_BITS))
            for instant, found in list(best.items()):  # a reliability near 0 needs its digits too
                is_narrow = _is_within(found, width) and (entering or _has_complement(found, width))
                if not is_narrow and time.monotonic() < deadline:
                    best.keep(self._rule.transient([instant], entering, _PRECISIONS[0]))
        goal = _TIGHT / 100 if is_quick and is_alone else _TIGHT
        for instant in instants:
            for bits in _PRECISIONS:
                if instant in best and (_is_within(best[instant], goal) or time.monotonic() > deadline):
                    break
                best.keep(self._rule.transient([instant], entering, bits))

    def _suits_squaring(self, times: list[float]) -> bool:
        """A matrix is squared for each time, while one run of steps passes through them all."""
        if self.found <= _TINY_CHAIN or len(times) < _MANY_TIMES:
            return self.found <= _ALWAYS_SQUARED
        return self.found <= _ALWAYS_SQUARED and self.chain.rough_weights[0].sum() * max(times) > _FEW_STEPS

    def _is_final(self, found: Theorem) -> bool:
        """Whether plain steps would do no better than these bounds from a split."""
        return _width(found) <= _AS_BY_STEPS if self.complete else _span(found) < 1

    def split(self, entering: bool, horizon: float, seconds: float) -> list[list[Part]] | None:
        """The slow and the fast part of a stiff chain, unless it settles as soon as the fast part is over."""
        rates, chances = self.chain.rough_weights
        if not _MANY_STEPS < rates.sum() * horizon < 1e200:
            return None
        (source, command, target), down = self.moves, self.down
        scales = TimeScales(self.found, source, target, speed := rates[command], horizon)
        if not scales.rate:
            return None
        lower = upper = down.astype(float)
        if entering:
            lower = upper = np.bincount(source, speed * (down[target] & ~down[source]), self.found)
        elif not self.complete:
            lower, upper = lower.copy(), upper.copy()
            lower[self.unexplored], upper[self.unexplored] = 0, 1
        with suppress(NoSplit), np.errstate(all="ignore"):
            return scales.split(lower, upper, np.bincount(self.starts, chances, self.found), seconds)
        return None

    def _enclosure(self, lemma: Lemma, found: Theorem, **values: Term) -> Enclosure:
        lower, upper = _end_terms(found)
        theorem, exists = self.chain.conclude(lemma, found, a=lower, b=upper, **values), None
        if not values:
            exists, theorem = derived.conjunct(theorem, 0), derived.conjunct(theorem, 1)
        return Enclosure(theorem, theorem.conclusion.args[0].args[1], lower.data, upper.data, exists)

    # Over all times.

    def _checked(self, attempt: Callable[[Equations, int], Theorem]) -> Iterator[Theorem]:
        """The kernel's theorems from ever more precise proposals, less those that it refuses."""
        is_costly = self.found > (_ALWAYS_SQUARED if self.chain.general else _MANY)
        for bits in (DOUBLES,) * is_costly + _PRECISIONS:
            theorem = None
            with precision(max(bits, 128)), np.errstate(all="ignore"):
                rates = balls([k.to_term(each.rate) for each in self.chain.commands])
                with suppress(k.KernelError, ZeroDivisionError, np.linalg.LinAlgError):
                    theorem = attempt(Equations(self.found, self.moves, rates, bits > DOUBLES), bits + 64)
            if theorem:
                yield theorem

    def _tightest(self, attempt: Callable[[Equations, int], Theorem]) -> Theorem:
        found = []
        for theorem in self._checked(attempt):
            if _is_within(theorem, _TIGHT):
                return theorem
            found.append(theorem)
        if not found:
            raise Incomplete(f"the equations of {self.found:,} states could not be solved")
        return min(found, key=_span)

    def _closed_classes(self) -> Any:
        self._classes[:] = self._classes or [closed_classes(self.found, *self.moves[::2])]
        return self._classes[0]

    def _gain(self, entering: bool) -> Callable[[Equations, int], Theorem]:
        self._require_complete()
        classes, down = self._closed_classes(), self.down

        def attempt(equations: Equations, bits: int) -> Theorem:
            values = equations.entry_rate(down) if entering else down.astype(float)
            proposed = [each.tolist() for each in equations.gains(values, classes)]
            return k.genuine(self._rule.gain(entering, proposed, bits))

        return attempt

    def long_run_probability(self) -> Enclosure:
        """The limit of the probability of being down."""
        if self._limit is None:
            self._limit = self._enclosure(long_run_prob_between, self._tightest(self._gain(entering=False)))
        return self._limit

    def long_run_frequency(self) -> Enclosure:
        """The limit of the frequency of going down."""
        return self._enclosure(long_run_frequency_between, self._tightest(self._gain(entering=True)))

    def mean_time(self) -> Enclosure | Infinite:
        """The mean time until the chain is down, where it must stay: see `Chain.stopped`."""
        self._require_complete()
        (source, _, target), down = self.moves, self.down
        if (down[source] & ~down[target]).any():
            raise ValueError("the chain can leave its down states: explore the stopped chain")
        if (self._closed_classes()[~down] >= 0).any():
            for theorem in self._checked(self._gain(entering=False)):
                if (ends := _ends(theorem))[1] < 1:
                    below = k.solve(k.to_term(ends[1]) < 1)
                    lemma = infinite_mean_time_of_bounds
                    return Infinite(self.chain.conclude(lemma, theorem, below, a=ends[0], b=ends[1]))
            raise Incomplete("the chain may never go down, but with too small a probability to be shown")

        def attempt(equations: Equations, bits: int) -> Theorem:
            return k.genuine(self._rule.hitting_time(equations.times_to(down, self.starts[0]).tolist(), bits))

        return self._enclosure(mean_time_between, self._tightest(attempt))
