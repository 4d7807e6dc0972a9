"""Whether two static top events are the same function of their components, which are matched by name."""

from __future__ import annotations

from functools import cache

from formal import kernel as k
from formal.circuits.budget import Meter, room_for
from formal.circuits.diagram import Diagram, diagram_of
from formal.circuits.shape import arguments
from formal.circuits.terms import beneath, differing, events
from formal.circuits.witness import fewest_failures
from formal.frozen import frozen
from formal.kernel import Term, Theorem
from formal.models import Model, failure_logic
from formal.tactics import And, Implies, derived, real
from theories.analysis.counting import BY_HALVES, E0, E1, OMEGA, empty_of_counts_zero
from theories.foundations.probability import EVENT, NOTHING

_UNIVERSE = k.Var("", EVENT)


@frozen
class Comparison:
    """Either the theorem that the events are equal, or a smallest set of `failed` components.

    With just those failed, exactly one top has failed: the first, if `first_fails`.
    """

    theorem: Theorem | None
    failed: tuple[str, ...] = ()
    first_fails: bool = False


def _event(model: Model, top: str | None, inputs: dict[str, Term], named: set[Term]) -> Term:
    """The top's event. Its components are added to `inputs`, and its gates to `named`."""
    names, gates = beneath(failure_logic(model), model.top(top))
    inputs.update({name: k.Var(name, EVENT) for name in names})
    event = events(gates, _UNIVERSE, {name: inputs[name] for name in names})
    named.update(event.values())
    return event[model.top(top)]


def failure_event(model: Model, top: str | None = None) -> Term:
    """The top event, over one event variable for each component. A dynamic gate raises `ModelError`.

    >>> from formal.models import build, component, series, parallel
    >>> failure_event(build(series(component("A"), parallel(component("B"), component("C")))))
    A ∪ (B ∩ C)
    """
    return k.substitute(_event(model, top, {}, set()), {_UNIVERSE: OMEGA})


@cache
def _equal_of_no_difference() -> Theorem:
    x = real(0)
    return k.solve(Implies(And(x >= 0, Implies(x <= 0, differing(E1, E0) == NOTHING)), E1 == E0))


def equality(diagram: Diagram, inputs: list[Term]) -> Theorem:
    """The two events are equal, if this is the diagram of their `differing` and is 0."""
    halves = [derived.reflexive(real("1/2"))] * len(inputs)
    with room_for(diagram.levels):
        count = diagram.count.weigh([OMEGA, *inputs], BY_HALVES, halves, None)
    _, _, listed, difference, zero = count.conclusion.args
    rule = empty_of_counts_zero(L=listed, E=difference, x=zero)
    empty = derived.apply(rule, *map(k.assume, rule.conclusion.args[0].args[:-1]), count)
    first, second = difference.args[0].args
    return k.modus_ponens(k.instantiate(_equal_of_no_difference(), {E1: first, E0: second}), empty)


def compare(
    first: Model, first_top: str | None, second: Model, second_top: str | None, meter: Meter | None = None
) -> Comparison:
    """Prove the two `failure_event`s equal, or find where they differ. May raise `Exhausted`.

    >>> from formal.models import and_, build, component, or_
    >>> a, b, c = map(component, "ABC")
    >>> compare(build(and_(or_(a, b), or_(a, c))), None, build(or_(a, and_(b, c))), None).theorem
    [A, B, C] ⊆ events, prob_space(p) ⊢ (A ∪ B) ∩ (A ∪ C) = A ∪ (B ∩ C)
    >>> compare(build(and_(a, or_(b, c))), None, build(or_(a, and_(b, c))), None)
    Comparison(theorem=None, failed=('A',), first_fails=False)
    """
    inputs: dict[str, Term] = {}
    named: set[Term] = set()
    left, right = _event(first, first_top, inputs, named), _event(second, second_top, inputs, named)
    variables, names = list(inputs.values()), list(inputs)
    diagram = diagram_of(differing(left, right), _UNIVERSE, variables, meter or Meter(), named)
    if diagram.root == 0:
        return Comparison(equality(diagram, variables))
    failed = fewest_failures(diagram)
    return Comparison(None, tuple(names[i] for i in failed), _holds(left, {variables[i] for i in failed}))


def _holds(event: Term, failed: set[Term]) -> bool:
    true = {_UNIVERSE, *failed}
    for gate in k.subterms(event, children=arguments):
        states = [part in true for part in arguments(gate)]
        least = gate.args[1].data if gate.head is k.AT_LEAST else 2 if gate.head is k.INTER else 1
        if states == [True, False] if gate.head is k.DIFF else sum(states) >= least:
            true.add(gate)
    return event in true
