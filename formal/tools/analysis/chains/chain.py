"""A Markov chain as guarded commands, and the terms that stand for it in a theorem."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, lru_cache, reduce
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from formal import kernel as k
from formal.kernel import Term, Theorem, Value
from formal.kernel import explore as rule
from formal.kernel.chains import ASSIGN, STATE
from formal.kernel.enclose import balls, precision
from formal.tactics import Lemma, derived
from formal.tactics.syntax import replace
from theories.foundations.probability import OUTCOME, p
from theories.markov.processes import in_states, markov_process
from theories.markov.transient import is_event_of_markov

_ZEROS, _CHANGES = k.Lambda(k.Var("i", k.INT), 0), k.List(k.Pair(k.INT, k.INT))
_MOVES = k.List(k.Pair(k.BOOL, k.Pair(k.REAL, STATE.sort)))


def variable(number: int) -> Term:
    """The value of a numbered variable in the present state.

    >>> variable(2) + 1
    s(2) + 1
    """
    return STATE(number)


class Command(NamedTuple):
    """While the guard holds, the variables take their new values, all at once, at this rate."""

    guard: Term
    rate: Value
    changes: Mapping[int, Value]


def _cases(guard: Term, rate: Term) -> Iterator[tuple[Term, Term]]:
    """A rate that depends on the state, as one guard and constant rate for each case."""
    choices = (each for each in k.subterms(rate) if each.head is k.ITE and each.sort is k.REAL)
    choice = next((each for each in choices if STATE in k.free_variables(each.args[0])), None)
    if choice is None:
        yield guard, rate
        return
    condition = choice.args[0]
    for holds, branch in ((condition, 1), (~condition, 2)):
        settled = rate
        while alike := [x for x in k.subterms(settled) if x.head is k.ITE and x.args[0] is condition]:
            settled = replace(settled, {each: each.args[branch] for each in alike})
        yield from _cases(guard & holds, settled)


def _move(guard: Term, weight: Value, base: Term, changes: Mapping[int, Value]) -> Term:
    listed = [k.PAIR(number, k.to_term(value, k.INT)) for number, value in changes.items()]
    return k.PAIR(guard, k.PAIR(k.to_term(weight, k.REAL), ASSIGN(base, k.to_term(listed, _CHANGES))))


@lru_cache(maxsize=2)  # chains that measure other states have the same commands
def _instances(commands: Term, starts: Term, *values: tuple[Term, Term]) -> tuple[Term, Term]:
    return k.substitute(commands, dict(values)), k.substitute(starts, dict(values))


@lru_cache(maxsize=32)
def _for_chains(lemma: Lemma, _: Theorem) -> tuple[Theorem, dict[str, Term]]:
    """hypothesis ⊢ premise ⟹ … ⟹ conclusion, for states of numbered variables; and its variables by name."""
    rule = lemma(S=k.Var("S", k.Set(STATE.sort)))
    given = rule.conclusion.args[0]
    claims = given.args if len(lemma.given) > 1 else (given,)
    found = k.modus_ponens(rule, derived.conjoin(*map(k.assume, claims)))
    for claim in reversed(claims[1:]):
        found = k.discharge(claim, found)
    return found, {each.data: each for each in k.free_variables(rule.conclusion)}


def roughly(value: Term) -> float:
    """A closed real term as a double, which may be infinite.

    >>> roughly(k.EXP(0) / 4)
    0.25
    """
    if value.head == "number" and value.data.numerator.bit_length() < 1000:
        return float(value.data)
    with precision(128):
        return float(balls([value])[0])


class _Numbering:
    """Numbers rows as they are found, by a 64-bit hash. The kernel would refuse two rows with one hash."""

    def __init__(self, width: int) -> None:
        self._weights = np.frombuffer(hashlib.shake_128().digest(8 * width), np.int64)
        self._hashes, self._numbers = np.array([np.iinfo(np.int64).max]), np.array([-1], np.int32)  # sorted

    def __call__(self, rows: Any) -> Any:
        hashes, back = np.unique(np.einsum("ij,j->i", rows, self._weights), return_inverse=True)
        at = np.searchsorted(self._hashes, hashes)
        numbers, is_new = self._numbers[at], self._hashes[at] != hashes
        new = back[is_new[back]]
        new = new[np.sort(np.unique(new, return_index=True)[1])]
        numbers[new] = len(self._numbers) - 1 + np.arange(len(new))
        self._hashes = np.insert(self._hashes, at[is_new], hashes[is_new])
        self._numbers = np.insert(self._numbers, at[is_new], numbers[is_new])
        return numbers[back]


class Chain:
    """Commands, the states that count as down, and the starts with their probabilities.

    A start gives the variables that are not 0. `name` is that of the process in the theorems.

    >>> worn = variable(0)
    >>> len(Chain([Command(worn < 2, k.ITE(worn == 0, k.EXP(-1), 2), {0: worn + 1})], worn == 2).commands)
    2
    """

    def __init__(
        self,
        commands: Sequence[Command],
        down: Term,
        starts: Sequence[tuple[Value, Mapping[int, int]]] = ((1, {}),),
        name: str = "Z",
    ) -> None:
        self.commands = [
            Command(guard, rate, each.changes)
            for each in commands
            for guard, rate in _cases(each.guard, k.to_term(each.rate, k.REAL))
            if rate.head != "number" or rate.data
        ]
        weighed = [(k.to_term(chance, k.REAL), state) for chance, state in starts]
        self.starts = [(chance, state) for chance, state in weighed if chance.head != "number" or chance.data]
        self.down, self.name = down, name
        self.process = k.Var(name, k.Fun(k.REAL, k.Fun(OUTCOME, STATE.sort)))
        #: If `at` made it: the chain that it is an instance of, and the values that were put in.
        self.general: Chain | None = None
        self.values: Mapping[Term, Term] = {}

    def at(self, values: Mapping[Term, Term]) -> Chain:
        """The chain with these values for the rates, and the chances of starts, that are variables.

        >>> rate, worn = k.Var("rate", k.REAL), variable(0)
        >>> Chain([Command(worn == 0, rate, {0: 1})], worn == 1).at({rate: k.EXP(1)}).commands[0].rate
        e¹
        """
        other = copy(self)
        other.general, other.values = self, values
        put: Mapping[Any, Any] = values
        other.commands = [Command(guard, put.get(rate, rate), to) for guard, rate, to in self.commands]
        other.starts = [(values.get(chance, chance), state) for chance, state in self.starts]
        commands, starts = _instances(self.terms["commands"], self.terms["starts"], *values.items())
        other.terms = self.terms | {"commands": commands, "starts": starts}
        vars(other).pop("hypothesis", None)
        return other

    @cached_property
    def terms(self) -> dict[str, Term]:
        """The value of each variable of the general theorems, by its name there."""
        moves = [_move(each.guard, each.rate, STATE, each.changes) for each in self.commands]
        return {
            "Z": self.process,
            "commands": k.Lambda(STATE, k.to_term(moves, _MOVES)),
            "starts": k.to_term([_move(k.TRUE, chance, _ZEROS, state) for chance, state in self.starts]),
            "S": k.Lambda(STATE, self.down),
        }

    @cached_property
    def parts(self) -> list[Term]:
        """Every subterm of the guards, the new values and the set of down states."""
        values = [k.to_term(value) for each in self.commands for value in each.changes.values()]
        guards = [each.guard for each in self.commands]
        return list(k.subterms(self.down, *guards, *values, children=rule.operands))

    @cached_property
    def width(self) -> int:
        """One more than the highest number of a variable."""
        read = [int(each.args[1].data) for each in self.parts if each.head is k.APPLY]
        states = [*(each.changes for each in self.commands), *(state for _, state in self.starts)]
        return 1 + max([0, *read, *(number for state in states for number in state)])

    @property
    def rough_weights(self) -> tuple[Any, Any]:
        """The commands' rates and the starts' chances, in doubles."""
        rates, chances = [k.to_term(each.rate) for each in self.commands], [x for x, _ in self.starts]
        return np.array(list(map(roughly, rates))), np.array(list(map(roughly, chances)))

    @cached_property
    def hypothesis(self) -> Term:
        """That the process begins as the starts say, and moves at the commands' rates."""
        return markov_process(p, self.process, self.terms["commands"], self.terms["starts"])

    def event(self, time: Value) -> Term:
        """That the process is down at the time."""
        return in_states(p, self.process, self.terms["S"], time)

    def is_event(self, time: Value) -> Theorem:
        """hypothesis ⊢ event(time) ∈ events."""
        return derived.conjunct(self.conclude(is_event_of_markov, t=time), 1)

    def conclude(self, lemma: Lemma, *premises: Theorem, **values: Value) -> Theorem:
        """The conclusion of a general theorem for this chain, under its hypothesis."""
        rule, variables = _for_chains(lemma, lemma.theorem)
        put = {
            variables[name]: k.to_term(x, variables[name].sort) for name, x in (self.terms | values).items()
        }
        return reduce(k.modus_ponens, premises, k.instantiate(rule, put))

    def stopped(self, name: str = "") -> Chain:
        """The chain that stays in the first down state that it reaches."""
        commands = [each._replace(guard=k.AND(each.guard, k.NOT(self.down))) for each in self.commands]
        return Chain(commands, self.down, self.starts, name or self.name)

    def measuring(self, states: Term) -> Chain:
        """The same process, with these states in the place of the down ones."""
        return Chain(self.commands, states, self.starts, self.name)

    def rule(self, small: bool) -> Any:
        """The kernel's rule for this chain, with nothing explored. `small` values take one byte each."""
        if self.general:  # so that what is explored serves for other values too
            shared = self.general.rule(small)
            return SimpleNamespace(**vars(shared) | vars(shared.at(self.values)))
        commands, starts, down = (self.terms[name] for name in ("commands", "starts", "S"))
        return rule.explore(commands, starts, down, self.width, small, _Numbering(self.width))

    def order(self, permutation: Mapping[int, int]) -> list[int]:
        """A permutation as the list of each variable's image."""
        return [permutation.get(number, number) for number in range(self.width)]

    @cached_property
    def _checker(self) -> Any:
        return self.rule(small=True)

    def is_symmetry(self, permutation: Mapping[int, int]) -> bool:
        """Whether the kernel accepts that the permutation maps the commands and `down` to themselves."""
        check = self._checker.symmetry
        try:
            check(self.order(permutation))
        except k.KernelError:
            return False
        return True
