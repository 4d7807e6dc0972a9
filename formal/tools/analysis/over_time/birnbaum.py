"""The failure frequency of a coherent system, proved as the sum of each part's times its importance.

The kernel counts the circuit twice, whatever its size: at the parts' probabilities, and a tiny step further.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import flint

from formal import kernel as k
from formal.circuits.budget import room_for
from formal.circuits.diagram import Diagram, diagram_of
from formal.circuits.terms import events
from formal.kernel import Term, Theorem
from formal.tactics import And, Implies, ProofError, Vars, derived, real
from formal.tactics.resolution import forward
from formal.tools.analysis.counts import count_bounds, for_all_times
from formal.tools.analysis.expressions import evaluate, t
from formal.tools.analysis.independence import line_of
from formal.tools.analysis.over_time import shared
from formal.tools.analysis.over_time.conditions import assuming, require_only, unconditional
from formal.tools.analysis.over_time.part_frequencies import Part, at_a_time, constant_rate
from formal.tools.analysis.over_time.shared import NoTheorem
from formal.tools.analysis.results import Figure, Step, Unavailable, midpoint
from formal.tools.analysis.system import System
from theories.analysis import structure_functions as rules
from theories.foundations.calculus.steps import restate
from theories.foundations.probability import is_event, p, prob_space
from theories.independence.tactics import items

#: Bits for the counts, of which a little under half go to the step. The last tells 1e-300 from 0.
_PRECISIONS = (256, 640, 2400)
_x, _y, _a, _b = Vars("x y a b", k.REAL)


class _Structure:
    """A system's parts, numbered from the last, and the theorems that tie their circuit to its event."""

    def __init__(self, system: System) -> None:
        if leaf := next((leaf for leaf in system.leaves if leaf.part), None):
            raise NoTheorem(f"the Markov part {leaf.name} has no proved formula in t")
        if gate := shared.negating_gate(system):
            raise NoTheorem(f"{gate} negates its inputs")
        if system.reason:
            raise NoTheorem(system.reason)
        facts = system.facts(None)
        self.system, failed = system, [fact.conclusion.args[0].args[1] for fact in facts]
        self.line = line_of(failed)
        self.parts = [Part(leaf, fact, self.line) for leaf, fact in zip(system.leaves, facts, strict=True)]
        #: For each part from the last: its number, its events, and the list of those after it.
        self.places: list[dict[str, Term]] = []
        self._events, number = rules.events_at_nil.theorem, k.to_term(0)
        for part in reversed(self.parts):
            rest, listed = self._events.conclusion.args[0].args[1], self._events.conclusion.args[1]
            self.places.append({"n": number, "history": part.history, "parts": rest})
            self._events, number = (
                assuming(rules.events_at_cons, self._events, L=listed, **self.places[-1]),
                number + 1,
            )

    def diagram(self) -> Diagram:
        """That of the events is for sets of another sort."""
        system = self.system
        universe, inputs = k.Var("", rules.STRUCTURE), [k.Var(x.name, rules.STRUCTURE) for x in system.leaves]
        gates = events(system.gates, universe, {each.data: each for each in inputs})
        flags = {at: value for at, value in system.flags.items() if system.leaves[at].constant}
        key = (id(circuit := gates[system.root]), *map(id, inputs), frozenset(flags.items()))
        if key not in system.diagrams:
            system.diagrams[key] = diagram_of(
                circuit, universe, inputs, system.meter, list(gates.values()), flags
            )
        return system.diagrams[key]

    def premises(self, circuit: Term) -> list[Theorem]:
        """That the parts are independent, and that at each time the circuit is the system's event."""
        line, picked = self.line.picked([part.event for part in self.parts])
        picked = restate(picked, 1, derived.symmetric(self._events))
        read: dict[Term, Theorem] = {rules.ALL_STATES: rules.reads_always.theorem}
        read[rules.NO_STATES] = rules.reads_never.theorem
        for part, place in zip(reversed(self.parts), self.places, strict=True):
            own = assuming(
                rules.reads_part, self.line.prove(is_event(part.event)), n=place["n"], history=part.history
            )
            read[own.conclusion.args[1]] = own

        def inputs(gate: Term) -> Sequence[Term]:
            return () if gate in read else items(gate.args[2]) if gate.head is k.AT_LEAST else gate.args

        for gate in k.subterms(circuit, children=inputs):
            below = [read[each] for each in inputs(gate)]
            if gate.head is k.AT_LEAST:
                listed = rules.all_read_nil.theorem
                for first in reversed(below):
                    listed = forward(rules.all_read_cons, first, listed)
                read[gate] = forward(rules.reads_at_least, listed, k=gate.args[1])
            elif below:
                read[gate] = forward(rules.reads_union if gate.head is k.UNION else rules.reads_inter, *below)
        return [line, k.generalise(t, picked), k.generalise(t, read[circuit])]


def _enclosable(theorem: Theorem, bits: int) -> Theorem:
    """The theorem, with a last argument that the kernel can enclose."""
    value = theorem.conclusion.args[-1]
    if not shared.has_special_values(value):
        return theorem
    from theories.foundations.calculus.special_values import enclosable

    return restate(theorem, len(theorem.conclusion.args) - 1, enclosable(value, bits))


def _weighed(
    structure: _Structure, known: list[tuple[Theorem, Theorem]], time: Fraction | None, bits: int
) -> tuple[list[Theorem], Theorem]:
    """From the last part: each one's two weights. And that all the parts have frequencies."""
    both = rules.no_part_fails(t=real(time or 0))
    weights, so_far = [], derived.conjunct(both, int(time is None))
    for part, place, (down, often) in zip(
        reversed(structure.parts), structure.places, reversed(known), strict=True
    ):
        structure.system.meter.check(f"finding how often the parts of {structure.system.top} fail")
        if time is None:
            lemma, values = rules.part_in_the_long_run, {"c": often.conclusion.args[-1]}
        else:
            down, often = _enclosable(down, bits), _enclosable(often, bits)
            lemma, values = rules.part_at_a_time, {"t": real(time), "z": often.conclusion.args[-1]}
        found = assuming(
            lemma, part.always_event, down, often, so_far, y=down.conclusion.args[-1], **place, **values
        )
        weights.append(derived.conjunct(found, 0))
        so_far = derived.conjunct(found, 1)
    return weights, so_far


def _slope(
    structure: _Structure, weights: list[Theorem], time: Fraction | None, bits: int
) -> tuple[Theorem, bool]:
    """⊢ the parts decide the circuit, and bounds on its slope; and whether these are tight."""
    system, diagram = structure.system, structure.diagram()
    functions = (rules.FINALLY, rules.FINALLY_OFTEN) if time is None else (rules.NOW, rules.OFTEN)
    u, w = (k.substitute(each, {t: real(time or 0)}) for each in functions)
    listed = rules.listed_nil(u=u, w=w)
    for weight, place in zip(weights, structure.places, strict=True):
        listed = forward(rules.listed_cons, listed, weight, history=place["history"])
    *_, parts, number, inputs, total = listed.conclusion.args
    with flint.ctx.workprec(bits):
        size = midpoint(evaluate([total])[0].abs_upper()) + Fraction(1, 2 ** (bits // 4))
    step = Fraction(2) ** (size.denominator.bit_length() - size.numerator.bit_length() - bits * 15 // 32)
    pairs = []
    for at, weight, place in zip(range(len(weights) - 1, -1, -1), weights, structure.places, strict=True):
        y, z = (each.args[1] for each in weight.conclusion.args[:2])
        values = {"n": place["n"], "history": place["history"], "y": y, "z": z, "delta": real(step)}
        before, after = derived.split(assuming(rules.weights_of_input, weight, u=u, w=w, **values))
        if at in system.flags and system.leaves[at].constant:  # the count rule knows a flag by its number
            after = derived.transitive(after, derived.evident(after.conclusion.args[1] == y))
        pairs.append((before, after))
    pushed = k.substitute(rules.PUSHED, {rules.u: u, rules.w: w, k.Var("delta", k.REAL): real(step)})
    counts = []
    for function, facts in zip((u, pushed), zip(*reversed(pairs), strict=True), strict=True):
        system.meter.check(f"evaluating the decision diagram of {system.top}")
        with room_for(diagram.levels):
            sets = [rules.ALL_STATES, *items(inputs)]
            counts.append(diagram.count.weigh(sets, rules.weighing(function), facts, bits, False))
    (a, b), (lower, upper) = map(count_bounds, counts)
    circuit = counts[0].conclusion.args[0].args[0].args[0].args[3]
    values = {"u": u, "w": w, "parts": parts, "n": number, "Es": inputs, "c": total, "E": circuit}
    found = assuming(
        rules.mean_slope_of_counts,
        listed,
        *counts,
        a=a,
        b=b,
        lower=lower,
        upper=upper,
        delta=real(step),
        **values,
    )
    least = (lower.data - b.data) / step
    return found, (upper.data - a.data) / step - least + 4 * step * size * size <= least / 10**19


def _parts_in_the_long_run(part: Part) -> tuple[Theorem, Theorem]:
    from formal.tools.analysis.steady_state import limit_of_leaf

    if (rate := constant_rate(part)) is None:
        raise NoTheorem(f"{part.leaf.name} has no constant failure rate")
    return limit_of_leaf(part.leaf, part.fact).theorem, rate


def proved_frequency(system: System, time: Fraction | None) -> Figure:
    """The frequency just after the time, or with None its limit. May raise `NoTheorem`.

    >>> from formal.models import build, component
    >>> pumps = [component(name, rate=1, repair=3) for name in "AB"]
    >>> proved_frequency(System(build(pumps[0] & pumps[1])), None)
    <0.375, proved>
    """
    try:
        structure = _Structure(system)
        known = [_parts_in_the_long_run(x) if time is None else at_a_time(x, time) for x in structure.parts]
        for bits in _PRECISIONS:
            weights, all_fail = _weighed(structure, known, time, bits)
            slope, is_tight = _slope(structure, weights, time, bits)
            if is_tight:
                break
        decided, below, above = derived.split(unconditional(slope))
        premises = structure.premises(decided.conclusion.args[0])
        values = {
            "E": decided.conclusion.args[0],
            "parts": decided.conclusion.args[1],
            "Gs": premises[0].conclusion.args[1],
        }
        values |= {"history": k.Lambda(t, system.event)} | ({} if time is None else {"t": real(time)})
        lemma = rules.long_run_frequency_of_structure if time is None else rules.frequency_of_structure
        whole = unconditional(
            assuming(lemma, k.assume(prob_space(p)), decided, all_fail, *premises, **values)
        )
    except (ProofError, k.KernelError, Unavailable, OverflowError) as error:
        raise NoTheorem("a rate or a probability is too extreme for the kernel to enclose") from error
    exists, equation = derived.split(whole)
    rule = derived.evident(
        Implies([_x == _y, _a <= _y, _y <= _b], _x == k.ITE(And(_a <= _x, _x <= _b), _x, _a))
    )
    ends = {_a: below.conclusion.args[0], _b: above.conclusion.args[1]}
    sides = dict(zip((_x, _y), equation.conclusion.args, strict=True))
    held = derived.apply(k.instantiate(rule, sides | ends), equation, below, above)
    require_only(
        held, [k.assume(prob_space(p)), premises[0], *(for_all_times(part.fact) for part in structure.parts)]
    )
    steps = (
        Step("the sum of each part's frequency times its importance", lemma.name, whole),
        Step("that sum, from two weighted counts", rules.mean_slope_of_counts.name, held),
    )
    return shared.not_negative(shared.proved(shared.enclosed(held), *steps, statement=exists))
