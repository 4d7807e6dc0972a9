"""The rules of docs/dynamic.md, by brute force on explicit states. It shares no code with the product."""

import json
import math
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations, product
from typing import NamedTuple


@dataclass
class Tree:
    """Gates are (kind, inputs), each after its inputs; the kind of a voting gate is its number."""

    top: str = ""
    units: dict = field(default_factory=dict)
    gates: dict = field(default_factory=dict)
    dependencies: list = field(default_factory=list)  # (trigger, dependents, probability)
    restrictions: list = field(default_factory=list)  # (kind, inputs)
    crew: tuple = ((), 1)

    def toml(self):
        def table(entries):
            return "{ " + ", ".join(f"{key} = {json.dumps(value)}" for key, value in entries.items()) + " }"

        lines = ["version = 1", f'top = "{self.top}"', "[components]"]
        for name, unit in self.units.items():
            values = {key: value for key, value in unit.items() if key != "watches"}
            if "watches" in unit:
                values["rate"] = f"{unit['rate']} * (1 + 2 * failed({unit['watches']}))"
            lines.append(f"{name} = {table(values)}")
        lines.append("[gates]")
        for name, (kind, inputs) in self.gates.items():
            head = f"atleast({kind}, " if isinstance(kind, int) else f"{kind}("
            lines.append(f'{name} = "{head}{", ".join(inputs)})"')
        lines.append("[dependencies]")
        for trigger in dict.fromkeys(each[0] for each in self.dependencies):
            rows = [
                table({"dependents": d, "probability": p}) for t, d, p in self.dependencies if t == trigger
            ]
            lines.append(f"{trigger} = [{', '.join(rows)}]")
        lines += [
            "[restrictions]",
            *(f"R{i} = {table({k: x})}" for i, (k, x) in enumerate(self.restrictions)),
        ]
        if self.crew[0]:
            lines += ["[crews.fitters]", f"members = {json.dumps(self.crew[0])}", f"size = {self.crew[1]}"]
        return "\n".join(lines)

    def galileo(self):
        lines = [f"toplevel {self.top};"]
        for name, (kind, inputs) in self.gates.items():
            lines.append(f"{name} {f'vot{kind}' if isinstance(kind, int) else kind} {' '.join(inputs)};")
        for i, (trigger, dependents, chance) in enumerate(self.dependencies):
            lines.append(
                f"F{i} {'fdep' if chance == 1 else f'pdep={chance}'} {trigger} {' '.join(dependents)};"
            )
        lines += [f"R{i} {kind} {' '.join(inputs)};" for i, (kind, inputs) in enumerate(self.restrictions)]
        return "\n".join(
            [*lines, *(f"{n} lambda={u['rate']} dorm={u['dormancy']};" for n, u in self.units.items()), ""]
        )


class State(NamedTuple):
    failed: tuple  # components, and gates that were made to fail; the members of the crew in their order
    down: frozenset
    safe: frozenset
    uses: tuple
    active: frozenset
    phases: tuple
    tossed: frozenset  # what a coin has condemned


class Oracle:
    def __init__(self, tree):
        self.tree = tree
        self.spares = [name for name, (kind, _) in tree.gates.items() if kind == "wsp"]
        self.repairs = any("repair" in unit for unit in tree.units.values())
        self.module = {name: {name} for name in (*tree.units, *tree.gates)}
        for name, (kind, inputs) in tree.gates.items():
            joined = set().union(*(self.module[each] for each in (name, *inputs))) if kind != "wsp" else ()
            self.module.update(dict.fromkeys(joined, joined))
        heads = {name for gate in self.spares for name in tree.gates[gate][1]}
        self.always = {n for n, module in self.module.items() if tree.top in module or not module & heads}
        self.moves, self.settle = cache(self.moves), cache(self.settle)

    def propagate(self, state, failed, first):
        """All gates react to the failures, the spare gates claiming in the order `first`."""
        tree, down, safe = self.tree, set(failed), set(state.safe)
        uses, done = dict(zip(self.spares, state.uses, strict=True)), set(tree.units)

        def visit(name):
            if name in done:
                return
            done.add(name)
            kind, inputs = tree.gates[name]
            for each in inputs:
                visit(each)
            gone = [each in down for each in inputs]
            if kind == "wsp":
                taken = {
                    x for gate in self.spares if gate != name for x in (uses[gate], tree.gates[gate][1][0])
                }
                free = [x for x in inputs if x not in down and (x not in taken or x == inputs[0])]
                if self.repairs or (uses[name] and uses[name] in down):
                    later = inputs if self.repairs else inputs[inputs.index(uses[name]) :]
                    uses[name] = next((x for x in later if x in free), None)
                fails = uses[name] is None
            elif kind in ("pand", "por"):
                wrong = gone != sorted(gone, reverse=True) if kind == "pand" else any(gone) and not gone[0]
                safe.update([name] * wrong)
                fails = name not in safe and (all(gone) if kind == "pand" else gone[0])
                fails |= name in state.down
            else:
                fails = sum(gone) >= {"and": len(gone), "or": 1}.get(kind, kind)
            down.update([name] * fails)

        for name in (*first, *tree.gates):
            visit(name)
        active = set(self.always if self.repairs else state.active)
        for gate in self.spares * len(self.spares):
            for name in (uses[gate], tree.gates[gate][1][0] if gate in self.always else None):
                active.update(self.module[name] if name and gate in active else ())
        new = state._replace(down=frozenset(down), safe=frozenset(safe - down), uses=tuple(uses.values()))
        new = new._replace(failed=self.ordered(failed), active=frozenset(active))
        return self.propagate(new, failed, first) if self.repairs and new.uses != state.uses else new

    def ordered(self, failed):
        return (*sorted(set(failed) - set(self.tree.crew[0])), *(x for x in failed if x in self.tree.crew[0]))

    def steps(self, state, failed):
        return {self.propagate(state, failed, first) for first in permutations(self.spares)}

    def allowed(self, state, name):
        down = self.propagate(state, (*state.failed, name), ()).down
        for kind, inputs in self.tree.restrictions:
            if kind == "seq" and name in inputs and not state.down.issuperset(inputs[: inputs.index(name)]):
                return False
            gone = [each in down for each in inputs]
            if gone != sorted(gone, reverse=True) if kind == "seq" else sum(gone) > 1:
                return False
        return True

    def tossed(self, old, new):
        """A choice of lotteries is ("any", ...), and a lottery is ("mix", (chance, outcome), ...)."""
        coins = [(p, i) for i, (t, _, p) in enumerate(self.tree.dependencies) if t in new.down - old.down]
        coins += [
            (1 - self.tree.units.get(x, {}).get("switch", 1), x)
            for x, y in zip(new.uses, old.uses, strict=True)
            if x != y
        ]
        outcomes = []
        for falls in product((True, False), repeat=len(coins)):
            if chance := math.prod(p if fall else 1 - p for (p, _), fall in zip(coins, falls, strict=True)):
                condemned = {what for (_, what), fall in zip(coins, falls, strict=True) if fall}
                outcomes.append((chance, self.settle(new._replace(tossed=new.tossed | condemned))))
        return ("mix", *outcomes)

    def after(self, state, failed):
        return ("any", *(self.tossed(state, new) for new in self.steps(state, failed)))

    def settle(self, state):
        due = {
            x
            for i, (_, dependents, _) in enumerate(self.tree.dependencies)
            if i in state.tossed
            for x in dependents
        }
        due = {name for name in due - state.down if self.allowed(state, name)}
        doomed = {name for name in state.tossed if isinstance(name, str)}
        options = [
            self.after(
                state._replace(tossed=state.tossed - {name}), tuple(dict.fromkeys((*state.failed, name)))
            )
            for name in due | doomed
        ]
        return ("any", *options) if options else state

    def moves(self, state):
        found, (members, size) = [], self.tree.crew
        for i, (name, unit) in enumerate(self.tree.units.items()):
            if name in state.failed:
                if "repair" in unit and name not in [x for x in state.failed if x in members][size:]:
                    found.append(
                        (unit["repair"], self.after(state, tuple(x for x in state.failed if x != name)))
                    )
            elif unit.get("rate") and self.allowed(state, name):
                rate = unit["rate"] * (1 if name in state.active else unit["dormancy"])
                rate *= 3 if unit.get("watches") in state.down else 1
                if state.phases[i] + 1 < unit.get("phases", 1):
                    phases = tuple(x + (j == i) for j, x in enumerate(state.phases))
                    found.append((rate, state._replace(phases=phases)))
                elif rate:
                    found.append((rate, self.after(state, (*state.failed, name))))
        return found

    def start(self):
        tree, none = self.tree, frozenset()
        uses = tuple(tree.gates[gate][1][0] for gate in self.spares)
        blank = State((), none, none, uses, frozenset(self.always), (0,) * len(tree.units), none)
        blank = self.propagate(blank, (), ())
        fixed = {name: unit["probability"] for name, unit in tree.units.items() if "probability" in unit}
        draws = [dict(zip(fixed, falls, strict=True)) for falls in product((True, False), repeat=len(fixed))]
        chances = [math.prod(fixed[x] if fall else 1 - fixed[x] for x, fall in d.items()) for d in draws]
        return (
            "mix",
            *((p, self.after(blank, tuple(filter(d.get, d)))) for p, d in zip(chances, draws, strict=True)),
        )

    def probability(self, time, best, first_failure=False):
        """The least or the greatest probability of being down, or of having been, by uniformisation."""
        units = self.tree.units.values()
        speed = 1 + sum(
            max(unit.get("rate", 0) * (3 if "watches" in unit else 1), unit.get("repair", 0))
            for unit in units
        )

        def worth(outcome, steps):
            if isinstance(outcome, State):
                return value(outcome, steps)
            if outcome[0] == "any":
                return best(worth(each, steps) for each in outcome[1:])
            return sum(chance * worth(each, steps) for chance, each in outcome[1:])

        @cache
        def value(state, steps):
            is_down = self.tree.top in state.down
            if not steps or (is_down and (first_failure or not self.repairs)):
                return float(is_down)
            here = value(state, steps - 1)
            return here + sum(rate / speed * (worth(to, steps - 1) - here) for rate, to in self.moves(state))

        mean, start = speed * time, self.start()
        counts = range(int(mean + 7 * mean**0.5) + 12)
        return sum(math.exp(-mean) * mean**n / math.factorial(n) * worth(start, n) for n in counts)


def random_tree(rng, repair=False, for_storm=False):
    """Up to seven components, under few enough gates that spares are often shared and races common."""
    tree, waits = Tree(), []
    for name in "ABCDEFG"[: rng.randint(3, 5 if repair else 7)]:
        unit = tree.units[name] = {
            "rate": rng.choice([1, 1, 1, 2, 0.5]),
            "dormancy": rng.choice([0, 0, 0.5, 1]),
        }
        if repair:
            unit["repair"] = rng.choice([1, 1, 3])
        elif not for_storm and rng.random() < 0.1:
            unit["phases"] = 2
    names = list(tree.units)
    for name in ("P", "Q", "S")[: rng.randint(1, 3)]:
        kind = rng.choice(["wsp", "wsp", "wsp", "and", "or", 2, *["pand", "por"] * (not repair)])
        pool = [x for x in names if kind != "wsp" or not repair or x in tree.units]
        inputs = rng.sample(pool, rng.randint(2, 3))
        waits += inputs if kind == "wsp" else ()
        tree.gates[name] = kind, inputs
        names.append(name)
    used = {x for _, inputs in tree.gates.values() for x in inputs}
    inputs = [x for x in names if (x not in used and rng.random() < 0.8) or rng.random() < 0.08] or names[-1:]
    kind = rng.choice(["and", "or", min(2, len(inputs)), *["pand"] * (not repair and len(inputs) > 1)])
    tree.top, tree.gates["T"] = "T", (kind, inputs)
    for _ in range(0 if repair else rng.choice([0, 0, 1, 1, 2])):
        trigger = rng.choice(names)
        pool = [x for x in (tree.units if for_storm else names) if x != trigger]
        tree.dependencies.append((trigger, rng.sample(pool, rng.randint(1, 2)), rng.choice([1, 1, 0.25])))
    if rng.random() < 0.3:
        kind = "mutex" if repair else rng.choice(["seq", "mutex"])
        tree.restrictions.append((kind, rng.sample(names, rng.choice([2, 2, 3]))))
    if for_storm:
        return tree
    restricted = bool(tree.restrictions)
    spares = {x for kind, inputs in tree.gates.values() if kind == "wsp" for x in inputs[1:]}
    spares -= {inputs[0] for kind, inputs in tree.gates.values() if kind == "wsp"}
    for name, unit in tree.units.items():
        if name in spares and not restricted and rng.random() < 0.25:
            unit["switch"] = 0.75
        if "phases" not in unit and rng.random() < 0.12:
            unit["watches"] = rng.choice([x for x in names if x != name])
        elif not (repair or restricted or "phases" in unit) and rng.random() < 0.1:
            del unit["rate"]
            unit["probability"] = 0.25
    if repair and rng.random() < 0.7:
        tree.crew = rng.sample(list(tree.units), rng.randint(2, len(tree.units))), rng.choice([1, 1, 2])
    return tree
