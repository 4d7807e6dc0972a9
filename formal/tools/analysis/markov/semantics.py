"""What each gate, spare, dependency and restriction does when a component fails or is repaired.

One event happens in a step, and reaches all gates at once. Dependent failures follow in steps of their
own, which take no time. A state maps slots to values, which may be terms: see `values`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import Any, TypeAlias, TypeVar

from formal.frozen import frozen
from formal.models import Chain, Component, Erlang, Expr, Fixed, Gate, ModelError, Repairable, failed
from formal.models.expr import ONE, ZERO, watched
from formal.models.graph import inputs_first
from formal.tools.analysis.dynamic.laws import phase_law
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.analysis.markov.values import (
    Value,
    all_of,
    any_of,
    at_least,
    choice,
    count,
    equal,
    is_same,
    negated,
)
from formal.tools.analysis.markov.wiring import Claims, Wiring

Slot: TypeAlias = tuple[str, Any]
State: TypeAlias = dict[Slot, Value]
Coins: TypeAlias = Mapping[Slot, bool]
_Result = TypeVar("_Result")

DOWN = "down"  # of every node. It is a variable only where the node fails for good
PHASE = "phase"  # a component's Erlang phase, state of its chain, or place in the queue for repair
SAFE = "safe"  # the gate can no longer fail through its inputs
USES = "uses"  # the position of the input that a spare gate uses, or their number if it has none
ACTIVE = "active"  # the spare module has been put to work
ARMED = "armed"  # the coin of a PDEP, or of a restricted component's fixed probability, said "fail"
DOOMED = "doomed"  # the switch-over to this spare has just failed; never true between steps
ORDER_KINDS = ("pand", "por", "after")
_MOST_OUTCOMES = 4096


@frozen
class Event:
    """What a component does by itself. `rates` has its rate under each of some exclusive guards.

    An event that `ages` ends a lifetime that is not exponential, and its rates are speeds of ageing.
    """

    component: str
    rates: Sequence[tuple[Value, Expr]]
    changes: State
    ages: bool = False


class _Untossed(Exception):
    pass


class _Tossed(dict[Slot, bool]):
    def __missing__(self, coin: Slot) -> bool:
        raise _Untossed(coin)


class Machine:
    """The semantics of all that influences the root, or the `others`.

    >>> from formal.models import build, component, spare
    >>> machine = Machine(Wiring(build(spare(component("A", rate=1), component("B", rate=2), name="G"))), "G")
    >>> state = machine.step(machine.blank, {(DOWN, "A"): True}, {})
    >>> state[USES, "G"], state[DOWN, "G"]
    (1, False)
    """

    def __init__(self, wiring: Wiring, root: str, others: Sequence[str] = ()) -> None:
        self.wiring, self.root, self.nodes = wiring, root, wiring.nodes
        self.order = self.ordered(wiring.influencing([root, *others]))
        self.reads = {name: wiring.reads(name) for name in self.order}
        self.components = [node for name in self.order if isinstance(node := self.nodes[name], Component)]
        #: The slots that make up a state, each with whether it holds a truth, and not a number.
        self.variables: dict[Slot, bool] = {}
        for name in self.order:
            self._declare(name)
        self.modules = [*{m: 0 for name in self.order for m in wiring.enclosing(wiring.slowed(name))}]
        self.variables.update({(ACTIVE, each): True for each in self.modules if self._stays_active(each)})
        self.dependents = [
            name
            for name in self.order
            if name in wiring.causes or wiring.has_switch(name) or (ARMED, name) in self.variables
        ]
        self._chances = [*{each: 0 for name in self.order for each in wiring.causes.get(name, ())}]
        self._chances = [each for each in self._chances if each.probability != ONE]
        self.variables.update({(ARMED, each): True for each in self._chances})
        self._switched = [name for name in self.order if wiring.has_switch(name)]
        # A spare that one gate gives back may be taken by another, which then gives back its own.
        self._yielding = [name for name in self.order if name in wiring.recovering and wiring.rivals(name)]
        #: The state before time 0.
        self.blank: State = {(DOWN, name): False for name in self.order}
        self.blank.update({slot: False if is_truth else 0 for slot, is_truth in self.variables.items()})
        self.blank.update({(DOOMED, name): False for name in self._switched})

    def ordered(self, names: Sequence[str]) -> list[str]:
        """These nodes, each after those it reads, and otherwise as they are given."""

        def loop(cycle: list[str]) -> ModelError:
            cause = f"an FDEP that loops back through {cycle[0]}, which can recover, is not supported here"
            return ModelError(cause, self.nodes[cycle[0]].place)

        return inputs_first(names, self.wiring.reads, loop)

    def _declare(self, name: str) -> None:
        node, wiring, lasting = self.nodes[name], self.wiring, name not in self.wiring.recovering
        if isinstance(node, Gate):
            if node.kind == "spare":
                self.variables[USES, name] = False
            elif lasting and (node.kind in ORDER_KINDS or any(map(self._may_be_safe, node.inputs))):
                self.variables[SAFE, name] = True
        else:
            law = phase_law(node)
            if not lasting or isinstance(node.law, Chain) or (isinstance(law, Erlang) and law.phases > 1):
                self.variables[PHASE, name] = False
            if isinstance(law, Fixed) and name in wiring.restrictions and lasting:
                self.variables[ARMED, name] = True
            if wiring.has_switch(name) and not lasting and isinstance(node.law, Chain):
                raise ModelError(f"the chain {name} has no state for a failed switch-over", node.place)
        if lasting:
            self.variables[DOWN, name] = True

    def _may_be_safe(self, name: str) -> bool:
        return (SAFE, name) in self.variables and name not in self.wiring.causes

    def _stays_active(self, module: Claims) -> bool:
        """A lone component is at work just while it is in use, and so is what can be repaired."""
        heads = [self.nodes[gate].inputs[position] for gate, position in module]
        members = sum(self.wiring.waiting.get(name) == module for name in self.order)
        is_lone = members == 1 and all(isinstance(self.nodes[name], Component) for name in heads)
        return not is_lone and not any(gate in self.wiring.recovering for gate, _ in module)

    def is_safe(self, state: State, name: str) -> Value:
        """Whether the node is known never to fail."""
        return state[SAFE, name] if self._may_be_safe(name) else False

    def is_active(self, state: State, module: Claims) -> Value:
        if not module or (ACTIVE, module) in state:
            return state.get((ACTIVE, module), True)
        return self._is_claimed(state, module)

    def _is_claimed(self, state: State, module: Claims) -> Value:
        at_work = (self.is_active(state, self.wiring.waiting.get(gate, ())) for gate, _ in module)
        return any_of(
            *(all_of(equal(state[USES, g], i), on) for (g, i), on in zip(module, at_work, strict=True))
        )

    def completed(self, variables: State) -> State:
        """The state in which the variables have these values."""
        state = self.blank | variables
        for name in self.order:
            if (DOWN, name) not in self.variables:
                state[DOWN, name] = self._down(name, state, state)
        return state

    # One step.

    def step(self, old: State, changes: State, coins: Coins, order: Sequence[str] = ()) -> State:
        """The state once the gates have reacted. Where gates want the same spare, `order` decides."""
        new, stale = old | changes, {name for _, name in changes}
        if old is self.blank:
            stale.update(self.order)
        for _ in range(1 + sum(len(self.nodes[name].inputs) - 1 for name in self._yielding)):
            for name in order or self.order:
                if name in stale or not stale.isdisjoint(self.reads[name]):
                    self._react(name, old, new)
                    if any(new.get((kind, name)) is not old.get((kind, name)) for kind in (DOWN, SAFE)):
                        stale.add(name)
            if all(is_same(new[USES, name], old[USES, name]) for name in self._yielding):
                break
            stale.update(self._yielding)
        for module in self.modules:
            if (ACTIVE, module) in new and (old is self.blank or self._has_moved(module, old, new)):
                new[ACTIVE, module] = any_of(old[ACTIVE, module], self._is_claimed(new, module))
        for each in self._chances:
            if (now := _newly(old[DOWN, each.trigger], new[DOWN, each.trigger])) is not False:
                new[ARMED, each] = any_of(old[ARMED, each], all_of(now, coins[ARMED, each]))
        for name in self._switched:
            claims = self.wiring.claims[name]
            taken = any_of(*(_newly(equal(old[USES, g], i), equal(new[USES, g], i)) for g, i in claims))
            if taken is not False and coins[DOOMED, name]:
                new[DOOMED, name] = any_of(new[DOOMED, name], taken)
        return new

    def _has_moved(self, module: Claims, old: State, new: State) -> bool:
        return self._is_claimed(old, module) is not self._is_claimed(new, module)

    def _react(self, name: str, old: State, new: State) -> None:
        node = self.nodes[name]
        if isinstance(node, Gate) and node.kind == "spare":
            new[USES, name] = self._claimed(node, new)
        elif isinstance(node, Gate) and (SAFE, name) in new:
            blocked = all_of(negated(new[DOWN, name]), self._blocked(node, old, new))
            new[SAFE, name] = any_of(old[SAFE, name], blocked)
        down = self._down(name, old, new)
        new[DOWN, name] = any_of(new[DOWN, name], down) if (DOWN, name) in self.variables else down

    def _claimed(self, gate: Gate, state: State) -> Value:
        """A spare gate uses the first of its inputs that works, and that no other gate holds."""
        none = len(gate.inputs)
        position: Value = none
        for i, name in reversed(list(enumerate(gate.inputs))):
            if not i or name not in self.wiring.primaries:
                others = [claim for claim in self.wiring.claims.get(name, ()) if claim[0] != gate.name]
                held = any_of(state[DOWN, name], *(equal(state[USES, g], j) for g, j in others))
                position = choice(held, position, i)
        if gate.name in self.wiring.recovering:
            return position
        return choice(equal(state[USES, gate.name], none), none, position)

    def _blocked(self, gate: Gate, old: State, new: State) -> Value:
        """Whether the gate's inputs have failed out of order, or too many of them never will."""
        down = [new[DOWN, name] for name in gate.inputs]
        safe = [self.is_safe(new, name) for name in gate.inputs]
        match gate.kind:
            case "pand":
                return any_of(*safe, *(all_of(later, negated(earlier)) for earlier, later in pairwise(down)))
            case "por":
                return any_of(safe[0], all_of(negated(down[0]), any_of(*down[1:])))
            case "after":
                return any_of(*safe, all_of(down[0], negated(old[DOWN, gate.inputs[1]])))
        return at_least(len(safe) + 1 - {"and": len(safe), "or": 1}.get(gate.kind, gate.k), safe)

    def _down(self, name: str, old: State, new: State) -> Value:
        node = self.nodes[name]
        triggers = (new[DOWN, each] for each in self.wiring.follows.get(name, ()))
        if isinstance(node, Component):
            return any_of(self._has_failed(node, new), *triggers)
        down = [new[DOWN, each] for each in node.inputs]
        match node.kind:
            case "spare":
                own = equal(new[USES, name], len(down))
            case "not":
                own = negated(down[0])
            case "xor":
                own = any_of(*(equal(count(down), odd) for odd in range(1, len(down) + 1, 2)))
            case "or" | "false":
                own = any_of(*down)
            case "atleast":
                own = at_least(node.k, down)
            case "por":
                own = down[0]
            case _:
                own = all_of(*down)
        return any_of(all_of(own, negated(new.get((SAFE, name), False))), *triggers)

    def _has_failed(self, node: Component, state: State) -> Value:
        """Whether a component is down of its own accord."""
        if isinstance(law := node.law, Chain):
            return any_of(*(equal(state[PHASE, node.name], law.states.index(each)) for each in law.down))
        if (DOWN, node.name) in self.variables:
            return state[DOWN, node.name]
        return state[PHASE, node.name] >= _phases(node)

    def failing(self, state: State, name: str, now: Value = True) -> State:
        """The changes by which a node fails, if it does so now."""
        if (DOWN, name) in self.variables:
            return {(DOWN, name): any_of(state[DOWN, name], now)}
        node = self.nodes[name]
        assert isinstance(node, Component)
        place: Value = (
            node.law.states.index(node.law.down[0]) if isinstance(node.law, Chain) else _phases(node)
        )
        if crew := self.wiring.crews.get(name):  # all those under repair are at place 1
            ahead = count(state[PHASE, each] >= 1 for each in crew.members if each != name)
            place = choice(ahead < crew.size, 1, ahead + 2 - crew.size)
        return {(PHASE, name): choice(now, place, state[PHASE, name])}

    def _repaired(self, state: State, name: str) -> State:
        queue = self.wiring.crews[name].members if name in self.wiring.crews else ()
        places = {slot: state[slot] for slot in ((PHASE, each) for each in queue)}
        return {slot: choice(place >= 2, place - 1, place) for slot, place in places.items()} | {
            (PHASE, name): 0
        }

    def _is_allowed(self, state: State, name: str, changes: State) -> Value:
        """Whether the changes break no SEQ and no MUTEX."""
        return name not in self.wiring.restrictions or self.obeys(
            name, state, self.step(state, changes, NO_COINS)
        )

    def obeys(self, name: str, state: State, new: State) -> Value:
        """Whether a step keeps to the restrictions above the node that failed in it."""
        breaks: list[Value] = []
        for rule in self.wiring.restrictions.get(name, ()):
            down = [new[DOWN, each] for each in rule.inputs]
            for i, each in enumerate(rule.inputs):
                # A component waits for what comes before it, while gates may fail in one step.
                earlier = [state[DOWN, x] for x in rule.inputs[:i]] if each == name else down[:i]
                others = map(negated, earlier) if rule.kind == "seq" else [*down[:i], *down[i + 1 :]]
                breaks.append(all_of(_newly(state[DOWN, each], down[i]), any_of(*others)))
        return negated(any_of(*breaks))

    # What components do by themselves.

    def events(self, state: State) -> Iterator[Event]:
        for node in self.components:
            name, law = node.name, phase_law(node) or node.law
            if isinstance(law, Chain):
                yield from self._moves(state, node, law)
            elif (
                not isinstance(law, Fixed) and (works := negated(self._has_failed(node, state))) is not False
            ):
                failing = self.failing(state, name)
                running = all_of(works, self._is_allowed(state, name, failing))
                rate = law.rate if isinstance(law, Erlang | Repairable) else ONE
                if (phases := _phases(node)) > 1:
                    early = state[PHASE, name] < phases - 1
                    rates = self._rates(state, node, all_of(running, early), rate)
                    yield Event(name, rates, {(PHASE, name): state[PHASE, name] + 1})
                    running = all_of(running, negated(early))
                ages = not isinstance(law, Erlang | Repairable)
                yield Event(name, self._rates(state, node, running, rate), failing, ages)
            if isinstance(law, Repairable):
                rates = self._rates(state, node, equal(state[PHASE, name], 1), law.repair, slows=False)
                yield Event(name, rates, self._repaired(state, name))

    def _moves(self, state: State, node: Component, chain: Chain) -> Iterator[Event]:
        number = {each: i for i, each in enumerate(chain.states)}
        for move in chain.moves:
            guard, is_up = equal(state[PHASE, node.name], number[move.source]), move.source not in chain.down
            changes: State = {(PHASE, node.name): number[move.target]}
            if is_up and move.target in chain.down:
                guard = all_of(guard, self._is_allowed(state, node.name, changes))
            yield Event(node.name, self._rates(state, node, guard, move.rate, slows=is_up), changes)

    def _rates(
        self, state: State, node: Component, guard: Value, rate: Expr, slows: bool = True
    ) -> list[tuple[Value, Expr]]:
        if guard is False:
            return []
        names, guards = watched(rate), dict[Expr, list[Value]]()
        active = self.is_active(state, self.wiring.slowed(node.name) if slows else ())
        for is_active, *downs in product((True, False), repeat=1 + len(names)):
            facts = zip([active, *(state[DOWN, name] for name in names)], [is_active, *downs], strict=True)
            if (case := all_of(*(fact if holds else negated(fact) for fact, holds in facts))) is not False:
                known = {failed(n).name: ONE if down else ZERO for n, down in zip(names, downs, strict=True)}
                value = rate.substitute(known) if names else rate
                guards.setdefault(value if is_active else value * node.dormancy, []).append(case)
        return [(all_of(guard, any_of(*cases)), value) for value, cases in guards.items() if value != ZERO]

    def drawn(self, coins: Coins) -> State:
        """The changes at time 0, when the components with a fixed probability fail all at once."""
        changes: State = {}
        for node in self.components:
            if isinstance(node.law, Fixed) and coins[DOWN, node.name]:
                is_held = (ARMED, node.name) in self.variables
                changes |= {(ARMED, node.name): True} if is_held else self.failing(self.blank, node.name)
        return changes

    # What follows in no time.

    def wanted(self, state: State, name: str) -> Value:
        """Whether something would fail a dependent, if no restriction held it back."""
        causes = self.wiring.causes.get(name, ())
        triggers = (
            state[(DOWN, each.trigger) if each.probability == ONE else (ARMED, each)] for each in causes
        )
        return any_of(state.get((ARMED, name), False), *triggers)

    def is_due(self, state: State, name: str) -> Value:
        """Whether a dependent is to fail now. One that a restriction holds back fails once it may."""
        wanted = self.wanted(state, name)
        if wanted is not False and name in self.wiring.restrictions:
            wanted = all_of(wanted, self._is_allowed(state, name, self.failing(state, name)))
        return any_of(wanted, state.get((DOOMED, name), False))

    def firing(self, state: State, names: Sequence[str]) -> State:
        """The changes by which those of these dependents fail that are due."""
        changes: State = {(DOOMED, name): False for name in names if (DOOMED, name) in state}
        for name in names:
            changes |= self.failing(state, name, self.is_due(state, name))
        return changes

    def _woken(self, old: State, new: State) -> list[str]:
        rules = self.wiring.restrictions
        changed = (name for name in self.order if name in rules and new[DOWN, name] is not old[DOWN, name])
        eased = {rule for name in changed for rule in rules[name]}
        return [
            name
            for name in self.dependents
            if new.get((DOOMED, name), False) is not False
            or (
                new[DOWN, name] is not True
                and (wanted := self.wanted(new, name)) is not False
                and (wanted is not self.wanted(old, name) or not eased.isdisjoint(rules.get(name, ())))
            )
        ]

    def settled(self, old: State, changes: State, coins: Coins, one_by_one: bool) -> State:
        """The state after an event and its dependent failures: together, if their order cannot matter."""
        new = self.step(old, changes, coins)
        waiting = self._woken(old, new)
        for _ in self.dependents:  # each round that does anything fails one of them
            woken: dict[str, None] = {}
            for batch in [[name] for name in waiting] if one_by_one else [waiting] * bool(waiting):
                before, new = new, self.step(new, self.firing(new, batch), coins)
                woken.update(dict.fromkeys(name for name in self._woken(before, new) if [name] != batch))
            waiting = list(woken)
        return new

    def outcomes(self, run: Callable[[Coins], _Result]) -> Iterator[tuple[Expr, _Result]]:
        """The chance and the result of each way in which the coins that `run` looks at can fall."""
        pending, found = [(ONE, _Tossed())], 0
        while pending:
            chance, coins = pending.pop()
            try:
                result = run(coins)
            except _Untossed as untossed:
                (coin,) = untossed.args
                bad = self.chance(coin)
                good = bad.args[1] if bad.op == "sub" and bad.args[0] == ONE else ONE - bad
                falls = [(is_bad, each) for is_bad, each in ((True, bad), (False, good)) if each != ZERO]
                pending += [(chance * each, _Tossed({**coins, coin: is_bad})) for is_bad, each in falls]
                continue
            if (found := found + 1) > _MOST_OUTCOMES:
                cause = f"fixed probabilities can fall in more than {_MOST_OUTCOMES:,} ways in one instant"
                raise TooLarge(
                    str(ModelError(f"{self.root} is too large: {cause}", self.nodes[self.root].place))
                )
            yield chance, result

    def chance(self, coin: tuple[str, Hashable]) -> Expr:
        """The probability that a coin says "fail"."""
        kind, subject = coin
        node: Any = subject if kind == ARMED else self.nodes[str(subject)]
        chance = (
            node.probability
            if kind == ARMED
            else ONE - node.switch
            if kind == DOOMED
            else node.law.probability
        )
        return self.wiring.logic.resolve(chance)


class _NoCoins(dict[Slot, bool]):
    def __missing__(self, coin: Slot) -> bool:
        return False


NO_COINS = _NoCoins()


def _newly(before: Value, now: Value) -> Value:
    return False if before is now else all_of(now, negated(before))


def _phases(node: Component) -> int:
    return node.law.phases if isinstance(node.law, Erlang) else 1
