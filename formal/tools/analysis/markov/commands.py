"""A part as a short list of guarded commands: one for each thing that a component can do."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from formal.circuits.budget import Meter
from formal.kernel import Term
from formal.models import Expr
from formal.models.expr import ZERO
from formal.tactics import real
from formal.tools.analysis.chains import BadProposal, Chain, Command, StateSpace, explore, variable
from formal.tools.analysis.expressions import real_term
from formal.tools.analysis.markov.blanks import Relevance
from formal.tools.analysis.markov.races import START, Races
from formal.tools.analysis.markov.semantics import ARMED, DOWN, PHASE, SAFE, USES, Coins, Machine, State
from formal.tools.analysis.markov.symmetries import symmetries
from formal.tools.analysis.markov.values import Value, choice, is_same, truth, whole

_FEWEST_FOR_SYMMETRY = 5  # components; a smaller chain is explored sooner than a symmetry is found

_WORDS = {
    DOWN: "{} is down",
    PHASE: "the phase of {}",
    SAFE: "{} can no longer fail",
    USES: "the input that {} uses",
    ARMED: "the coin of {} says fail",
}


class Rule(NamedTuple):
    """A command. If it `ages` a component, it ends that lifetime, and its rate is a speed of ageing."""

    guard: Term
    rate: Expr
    changes: dict[int, Term]
    ages: str = ""


class Program:
    """The commands, the start and the down states of a machine. A race that matters raises `ModelError`.

    >>> from formal.models import build, component, spare
    >>> from formal.tools.analysis.markov.wiring import Wiring
    >>> pair = build(spare(component("A", rate=1), component("B", rate=2, dormancy=0.1), name="G"))
    >>> [str(rule.rate) for rule in Program(Machine(Wiring(pair), "G"), Meter()).rules]
    ['1', '2', '0.2']
    """

    def __init__(self, machine: Machine, meter: Meter, check_races: bool = True) -> None:
        self.machine, self._meter, self._races = machine, meter, Races(machine)
        self._number = {slot: i for i, slot in enumerate(machine.variables)}
        values = {
            s: variable(i) == 1 if machine.variables[s] else variable(i) for s, i in self._number.items()
        }
        self._state = machine.completed(dict(values))
        self.down = self.is_down(machine.root)
        self.starts = self._starts()
        if check_races:
            self._races.check(meter)
        self.rules = list(self._rules())

    def is_down(self, name: str) -> Term:
        """The states in which a node is down."""
        return truth(self._state[DOWN, name])

    @property
    def width(self) -> int:
        return max(len(self._number), 1)

    @property
    def weights(self) -> list[Expr]:
        """Each rate and each probability of a start, once."""
        return [*dict.fromkeys([*(rule.rate for rule in self.rules), *(chance for chance, _ in self.starts)])]

    @property
    def legend(self) -> str:
        """What each numbered variable stands for."""
        return "; ".join(f"{i}: {_in_words(*slot)}" for slot, i in self._number.items())

    def _starts(self) -> list[tuple[Expr, dict[int, int]]]:
        machine, chances = self.machine, dict[tuple[int, ...], Expr]()

        def begun(coins: Coins) -> State:
            return machine.settled(machine.blank, machine.drawn(coins), coins, START in self._races.possible)

        for chance, state in machine.outcomes(begun):
            row = tuple(int(state[slot]) for slot in self._number)  # type: ignore[arg-type]
            chances[row] = chances.get(row, ZERO) + chance
        return [(chance, {i: x for i, x in enumerate(row) if x}) for row, chance in chances.items()]

    def _rules(self) -> Iterator[Rule]:
        machine, old = self.machine, self._state
        for event in (each for each in machine.events(old) if each.rates):
            self._meter.check(f"writing the Markov chain of {machine.root}")
            run = partial(
                machine.settled, old, event.changes, one_by_one=event.component in self._races.possible
            )
            for chance, new in machine.outcomes(run):
                changed = (slot for slot in self._number if not is_same(new[slot], old[slot]))
                changes = {self._number[s]: _stored(new[s], machine.variables[s]) for s in changed}
                for guard, rate in event.rates:
                    yield Rule(truth(guard), rate * chance, changes, event.component * event.ages)

    def chain(self, term_of: Callable[[Expr], Term] = real_term) -> Chain:
        """The chain for the kernel. With other terms for the rates, all starts are equally likely."""
        commands = [Command(rule.guard, term_of(rule.rate), rule.changes) for rule in self.rules]
        even = real(Fraction(1, len(self.starts)))
        starts = [(real_term(chance) if term_of is real_term else even, row) for chance, row in self.starts]
        return Chain(commands, self.down, starts, f"state of {self.machine.root}")

    @cached_property
    def _swaps(self) -> list[dict[int, int]]:
        found = symmetries(self.machine) if len(self.machine.components) >= _FEWEST_FOR_SYMMETRY else ()
        return [{self._number[a]: self._number[b] for a, b in swap.items()} for swap in found]

    def blanks(self, sweeps: int = 2) -> dict[int, Term]:
        """The condition under which each variable may be forgotten."""
        conditions = Relevance(self.machine).conditions(self._state, sweeps)
        return {self._number[slot]: truth(each) for slot, each in conditions.items() if each is not False}

    def explored(self, chain: Chain, seconds: float, ended: Term | None = None, **limits: Any) -> StateSpace:
        """The states of one of its chains, with those reductions that the kernel accepts.

        Where the chain has `ended`, none of the machine's variables matters.
        """
        root = self.machine.root

        def progress(explored: int, found: int) -> None:
            self._meter.report(
                f"exploring the Markov chain of {root}: {explored:,} of {found:,} states so far"
            )

        swaps = [swap for swap in self._swaps if chain.is_symmetry(swap)]
        run = partial(explore, chain, symmetries=swaps, seconds=seconds, progress=progress, **limits)
        for sweeps in (2, 0):
            blanks = self.blanks(sweeps)
            if ended is not None:
                blanks = {i: ended | blanks[i] if i in blanks else ended for i in range(self.width)}
            with suppress(BadProposal):
                return run(blanks=blanks)
        return run()


def _in_words(kind: str, subject: Any) -> str:
    if isinstance(subject, tuple):
        return f"the module that {subject[0][0]} can claim is at work"
    return _WORDS[kind].format(
        subject if isinstance(subject, str) else subject if isinstance(subject, str) else subject.title
    )


def _stored(value: Value, is_truth: bool) -> Term:
    return whole(choice(value, 1, 0) if is_truth else value)
