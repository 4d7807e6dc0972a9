"""Rewriting a model gate by gate, by the laws of events. Fault tree gates and blocks each keep their kind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from formal.models import Gate, Model
from formal.models.coupling import couplings_in_words, is_coupled, watched_by
from formal.models.graph import FreshNames, inputs_first
from formal.models.nodes import DYNAMIC_KINDS, Kind
from formal.tactics import Lemma
from formal.tools.claims.reports import listed
from theories.claims import event_laws as laws

_OPPOSITE: dict[str, Kind] = {"or": "and", "and": "or", "series": "parallel", "parallel": "series"}
_ROLE = {"or": "union", "series": "union", "and": "inter", "parallel": "inter"}
_Change = tuple[Lemma | None, str, Gate]


def _law(role: str, name: str) -> Lemma:
    lemma: Lemma = getattr(laws, f"{role}_{name}")
    return lemma


def _having(gate: Gate, inputs: Sequence[str]) -> Gate:
    return replace(gate, inputs=tuple(inputs))


def _constant(gate: Gate, failed: bool) -> Gate:
    return replace(gate, kind="true" if failed else "false", inputs=(), k=0)


def _in_markov_parts(model: Model) -> dict[str, None]:
    """Of a coupled model, the nodes that a coupling or a dynamic gate reads. None of them is rewritten."""
    if not is_coupled(model):
        return {}
    roots = [name for name, _, _ in couplings_in_words(model)]
    roots += [name for each in model.couplings for name in each.inputs]
    roots += [name for node in model.components.values() for name in watched_by(model, node)]
    roots += [name for name, gate in model.gates.items() if gate.kind in DYNAMIC_KINDS]
    return dict.fromkeys(node.name for node in model.below(*roots))


class ModelRewriter:
    """`steps` holds, for each change, the law, if it needs one, and what was done."""

    def __init__(self, model: Model, top: str, check: Callable[[], object]) -> None:
        self._model, self._top, self._fresh = model, top, FreshNames(model.nodes)
        self._kept = _in_markov_parts(model)
        self._gates = {name: gate for name, gate in model.gates.items() if name not in self._kept}
        self.steps: list[tuple[Lemma | None, str]] = []
        self._uses: Counter[str] = Counter()
        self._twins: dict[object, str] = {}
        while True:
            done, names = len(self.steps), [name for name in self._reachable() if name in self._gates]
            self._uses = Counter(each for name in names for each in self._gates[name].inputs)
            self._twins.clear()
            # What is about to be merged is left to its user, or a chain would be copied up link by link.
            inner = {
                each
                for name in names
                for each in self._gates[name].inputs
                if self._merges(each, self._gates[name])
            }
            for name in [each for each in names if each not in inner]:
                while self._uses[name] + (name == top) and (
                    change := next(self._changes(self._gates[name]), None)
                ):
                    check()
                    self.steps.append((change[0], f"{name}: {change[1]}"))
                    self._put(change[2])
                self._twins.setdefault(_shape(self._gates[name]), name)
            if len(self.steps) == done:
                break

    def result(self) -> Model:
        names = dict.fromkeys([*self._reachable(), *self._kept])
        nodes = [self._gates.get(name) or self._model.nodes[name] for name in names]
        return self._model.replace(nodes=nodes, tops=[self._top], trees=())

    def _reachable(self) -> list[str]:
        return list(
            inputs_first([self._top], lambda name: self._gates[name].inputs if name in self._gates else ())
        )

    def _merges(self, name: str, user: Gate) -> bool:
        """Whether this is a gate like its only user."""
        alike = name in self._gates and _ROLE.get(self._gates[name].kind) == _ROLE.get(user.kind, "")
        return alike and self._uses[name] == 1

    def _put(self, gate: Gate) -> None:
        self._uses.update(gate.inputs)
        dropped = list(self._gates[gate.name].inputs) if gate.name in self._gates else []
        self._gates[gate.name] = gate
        for name in dropped:
            self._uses[name] -= 1
            if not self._uses[name] and name in self._gates:
                dropped += self._gates[name].inputs

    def _add(self, like: Gate, kind: Kind, inputs: Sequence[str]) -> str:
        gate = Gate(self._fresh(like.name), kind, tuple(inputs), anonymous=True, place=like.place)
        self._put(gate)
        return gate.name

    def _changes(self, gate: Gate) -> Iterator[_Change]:
        children = {name: self._gates[name] for name in gate.inputs if name in self._gates}
        for name, child in children.items():
            if child.kind in _ROLE and len(child.inputs) == 1:
                new, what = child.inputs[0], f"{name} is just {child.inputs[0]}"
            else:
                new = self._twins.get(_shape(child), name)
                new, what = new if self._uses[new] else name, f"{name} is the same gate as {new}"
            # Only AND and OR gates may have an input twice, even for a moment.
            if new != name and (gate.kind in _ROLE or new not in gate.inputs):
                yield None, what, _having(gate, [new if each == name else each for each in gate.inputs])
        if gate.kind in _ROLE:
            yield from self._of_junction(gate, _ROLE[gate.kind], children)
        elif gate.kind in ("atleast", "kofn"):
            needed = gate.k if gate.kind == "atleast" else len(gate.inputs) - gate.k + 1
            some: Kind = "or" if gate.kind == "atleast" else "series"
            if needed in (1, len(gate.inputs)):
                lemma, kind = (
                    (laws.voting_gate_one, some) if needed == 1 else (laws.voting_gate_all, _OPPOSITE[some])
                )
                yield lemma, f"the vote is a plain {kind}", replace(gate, kind=kind, k=0)
        elif gate.kind == "not" and (child := children.get(gate.inputs[0], gate)) is not gate:
            if child.kind == "not":
                yield laws.compl_compl, "two negations cancel", replace(gate, kind="or", inputs=child.inputs)
            elif not child.inputs:
                lemma = laws.compl_space if child.kind == "true" else laws.compl_empty
                yield lemma, f"it negates the constant {child.name}", _constant(gate, child.kind == "false")

    def _of_junction(self, gate: Gate, role: str, children: dict[str, Gate]) -> Iterator[_Change]:
        inputs, deciding = set(gate.inputs), "true" if role == "union" else "false"

        def without(name: str) -> Gate:
            rest = [each for each in gate.inputs if each != name]
            return _having(gate, rest) if rest else _constant(gate, role == "inter")

        if len(inputs) < len(gate.inputs):
            twice = ", ".join(name for name, count in Counter(gate.inputs).items() if count > 1)
            yield _law(role, "idem"), f"count {twice} once", _having(gate, list(dict.fromkeys(gate.inputs)))
        for name, child in children.items():
            if not child.inputs:
                lemma = _law(role, "space" if child.kind == "true" else "empty")
                settled = child.kind == deciding
                yield (
                    (lemma, f"{name} settles it", _constant(gate, role == "union"))
                    if settled
                    else (lemma, f"drop the constant {name}", without(name))
                )
            elif child.kind == "not" and child.inputs[0] in inputs:
                yield (
                    _law(role, "compl_self"),
                    f"it has {child.inputs[0]} and its negation",
                    _constant(gate, role == "union"),
                )
            elif len(inputs) == 1 and self._uses[name] == 1 and gate.name == self._top:
                yield (
                    None,
                    f"it is just {name}",
                    replace(child, name=gate.name, label=gate.label, anonymous=gate.anonymous),
                )
        merged, flat, waiting = [], [], list(reversed(gate.inputs))
        while waiting:
            if self._merges(name := waiting.pop(), gate):
                merged.append(name)
                waiting += reversed(self._gates[name].inputs)
            else:
                flat.append(name)
        if merged:
            yield _law(role, "assoc"), f"merge {listed(merged)} into it", _having(gate, flat)
        yield from self._of_overlaps(gate, role, children, without)

    def _of_overlaps(
        self, gate: Gate, role: str, children: dict[str, Gate], without: Callable[[str], Gate]
    ) -> Iterator[_Change]:
        inputs = set(gate.inputs)
        others = {
            name: set(child.inputs) for name, child in children.items() if _ROLE.get(child.kind, role) != role
        }
        for name, child in children.items():
            shared = next((each for each in child.inputs if each in inputs), None)
            if shared and name in others:
                yield _law(role, "absorb"), f"{shared} absorbs {name}", without(name)
            elif shared and child.kind in _ROLE:
                yield _law(role, "idem"), f"{name} has {shared} already", without(shared)
        holders: dict[str, list[str]] = {}
        for name in others:
            for each in dict.fromkeys(children[name].inputs):
                holders.setdefault(each, []).append(name)
        for name, parts in others.items():
            for larger in min((holders[each] for each in children[name].inputs), key=len):
                if larger != name and parts <= others[larger]:
                    yield _law(role, "absorb"), f"{name} absorbs {larger}", without(larger)
        own = {
            each: [name for name in names if self._uses[name] == 1 and len(others[name]) > 1]
            for each, names in holders.items()
        }
        common, sharing = max(own.items(), key=lambda each: len(each[1]), default=("", []))
        if len(sharing) > 1:
            inner = _OPPOSITE[gate.kind]
            rests = [[each for each in children[name].inputs if each != common] for name in sharing]
            either = self._add(
                gate,
                gate.kind,
                [rest[0] if len(rest) == 1 else self._add(gate, inner, rest) for rest in rests],
            )
            kept = [each for each in gate.inputs if each not in sharing]
            new = (
                _having(gate, [*kept, self._add(gate, inner, [common, either])])
                if kept
                else replace(gate, kind=inner, inputs=(common, either))
            )
            yield _law(role, "factor"), f"take {common} out of {listed(sharing)}", new


def _shape(gate: Gate) -> object:
    if gate.kind in _ROLE:
        return _ROLE[gate.kind], frozenset(gate.inputs)
    return gate.kind, gate.inputs, gate.k, gate.most
