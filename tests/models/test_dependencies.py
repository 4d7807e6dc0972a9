"""FDEP as gates, against a step-by-step reading in which dependents fail one by one in every order."""

import itertools
import random

import pytest

from formal.models import Component, Gate, Model, loads
from formal.models.dependencies import Dependency, with_dependencies

from .oracle import NEVER, failure_times, markov

NAMES = "ABCD"


def settle(model, dependencies, times, instant, step=1):
    """Every way to carry out the dependent failures of one instant."""
    at = failure_times(model, times)
    due = {n for d in dependencies if at[d.trigger] < NEVER for n in d.dependents if times[n] == NEVER}
    if not due:
        yield times
    for name in due:
        yield from settle(model, dependencies, times | {name: instant + step / 10}, instant, step + 1)


def possible_failure_instants(model, dependencies, order):
    states = [dict.fromkeys(NAMES, NEVER)]
    for instant, name in enumerate(order):
        begun = [times | {name: min(times[name], instant)} for times in states]
        states = [after for times in begun for after in settle(model, dependencies, times, instant)]
    return {t if (t := failure_times(model, times)["G2"]) == NEVER else int(t) for times in states}


def test_accepted_dependencies_give_the_same_result_in_every_order():
    rng = random.Random(4)
    accepted = with_order_gates = 0
    for _ in range(400):
        nodes = [Component(name) for name in NAMES]
        for index in range(3):
            inputs = tuple(rng.sample([node.name for node in nodes], 2))
            nodes.append(
                Gate(f"G{index}", rng.choice(["and", "and", "or", "or", "pand", "por", "after"]), inputs)
            )
        model = Model(nodes, ["G2"])
        dependencies = [
            Dependency(rng.choice(nodes).name, tuple(rng.sample(NAMES, rng.randint(1, 2))))
            for _ in range(rng.randint(1, 3))
        ]
        lowered = with_dependencies(model, dependencies)
        if lowered.couplings:
            assert any(gate.kind in ("pand", "por", "after") for gate in model.gates.values())
            continue
        accepted += 1
        with_order_gates += model.gates["G2"].kind in ("pand", "por", "after")
        for order in itertools.permutations(NAMES):
            instant = failure_times(lowered, {name: i for i, name in enumerate(order)})["G2"]
            assert possible_failure_instants(model, dependencies, order) == {instant}
    assert accepted > 150
    assert with_order_gates > 15


UNITS = "P lambda=1; S lambda=2 dorm=0.25; R lambda=3 dorm=0; X lambda=0.5;"


@pytest.mark.parametrize(
    ("dependents", "equivalent"),
    [
        ("P", "P lambda=1.5; S lambda=2 dorm=0.25; R lambda=3 dorm=0;"),
        ("S", "P lambda=1; S lambda=2.5 dorm=0.4; R lambda=3 dorm=0;"),
        ("R", "P lambda=1; S lambda=2 dorm=0.25; R lambda=3.5 dorm=1/7;"),
    ],
)
def test_a_trigger_of_one_unit_of_a_spare_gate_adds_to_its_rates(dependents, equivalent):
    triggered = loads(f"toplevel T; T wsp P S R; F fdep X {dependents}; {UNITS}")
    assert markov(triggered, 1) == pytest.approx(markov(loads(f"toplevel T; T wsp P S R; {equivalent}"), 1))


def test_a_trigger_of_all_units_leaves_the_spare_gate_as_it_is():
    model = loads(f"toplevel T; T wsp P S R; F fdep X P S R; {UNITS}")
    spare, trigger = model.gates["T"].inputs
    assert (model.gates["T"].kind, model.gates[spare].inputs, trigger) == ("or", ("P", "S", "R"), "X")


@pytest.mark.parametrize(
    "statements",
    [
        "T pand P X;\nF fdep X P;",
        "T wsp P S;\nF fdep S X;",
        "T and P G; G or S R;\nF fdep X G;",
        "T wsp P S;\nF fdep T P;",
        "T and P S;\nF pdep=0.5 P S;",
    ],
)
def test_dependencies_that_no_gates_express_are_kept(statements):
    (dependency,) = loads(f"toplevel T; {statements} {UNITS}").couplings
    assert dependency.place.line == 2
