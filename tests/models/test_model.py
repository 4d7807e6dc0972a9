import dataclasses
import itertools
import pickle
import random
import subprocess
import sys
from fractions import Fraction

import pytest

from formal.models import (
    Component,
    Fixed,
    Gate,
    Model,
    ModelError,
    Varying,
    after,
    and_,
    atleast,
    build,
    class_paths,
    component,
    consequence_diagram,
    dumps,
    event_tree,
    exact,
    expression,
    failure_logic,
    gate,
    kofn,
    loads,
    modules,
    or_,
    outcomes,
    spare,
)
from formal.models.logic import CORE_KINDS
from formal.models.nodes import ARITY, DYNAMIC_KINDS
from formal.models.numbers import number_text

from .oracle import outcome_values, truth

A, B, C = (component(name, rate=1) for name in "ABC")


def random_static_model(rng):
    nodes = [Component(name) for name in "ABCD"]
    for index in range(5):
        kind = rng.choice(sorted(ARITY.keys() - DYNAMIC_KINDS))
        least, most = ARITY[kind]
        inputs = rng.sample([node.name for node in nodes], rng.randint(least, 3 if most is None else most))
        k = (
            rng.randint(kind != "cardinality", len(inputs))
            if kind in ("atleast", "kofn", "cardinality")
            else 0
        )
        upper = rng.randint(k, len(inputs)) if kind == "cardinality" else 0
        nodes.append(Gate(f"G{index}", kind, tuple(inputs), k, upper, anonymous=rng.random() < 0.5))
    return Model(nodes, ["G4"])


def test_failure_logic_and_the_writer_keep_the_meaning():
    rng = random.Random(1)
    for _ in range(120):
        model = random_static_model(rng)
        logic, reread = failure_logic(model), loads(dumps(model), require_data=False)
        assert {node.kind for node in logic.gates.values()} <= CORE_KINDS
        for size in range(5):
            for failed in itertools.combinations("ABCD", size):
                assert all(truth(model, name, failed) == truth(logic, name, failed) for name in model.gates)
                assert truth(model, "G4", failed) == truth(reread, "G4", failed)


def test_modules_match_their_definition():
    rng = random.Random(2)
    for _ in range(200):
        model = random_static_model(rng)
        nodes = model.below("G4")
        expected = set()
        for node in nodes:
            inside = {below.name for below in model.below(node.name)}
            entered = {name for other in nodes if other.name not in inside for name in other.inputs}
            if entered & inside <= {node.name}:
                expected.add(node.name)
        assert modules(model) == expected


def test_a_chain_of_10000_gates_needs_no_recursion():
    part = A
    for index in range(10_000):
        part = (or_ if index % 2 else and_)(part, component(f"x{index}", rate=1))
    model = build(part)
    reread = loads(dumps(model))
    assert len(failure_logic(reread).gates) == len(modules(reread) & reread.gates.keys()) == 10_000


def test_models_are_immutable_values():
    model = build(A | B & C, time=5, parameters={"x": 1})
    assert pickle.loads(pickle.dumps(model)) == model != model.replace(time=6)
    assert len({model, model.replace()}) == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.time = 6
    with pytest.raises(TypeError):
        model.nodes["A"] = None


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: build(A | "Z"), "Z is used but not defined"),
        (lambda: build(A | component("A", rate=2)), "A is defined twice"),
        (lambda: build(or_(A, "G", name="G")), "cycle: G -> G"),
        (lambda: build(atleast(3, A, B)), "asks for 3 of its 2"),
        (lambda: build(kofn(0, A, B)), "asks for 0 of its 2"),
        (lambda: build(and_()), "takes 1 or more"),
        (lambda: build(and_([A, B])), "not a list"),
        (lambda: build(gate("nor ", A)), "did you mean nor"),
        (lambda: build(component("P", probability="1 + 1e-300")), r"outside \[0, 1\]"),
        (lambda: build(component("P", probability="exp(1e-30)")), r"outside \[0, 1\]"),
        (lambda: build(component("P", rate=-1)), "the rate -1 is negative"),
        (lambda: build(component("P", rate="t")), "may not depend on the time"),
        (lambda: build(component("P", rate="1/0")), "undefined"),
        (lambda: build(component("P", rate="10^10^10")), "too large"),
        (lambda: build(component("P", rate=float("nan"))), "not a number"),
        (lambda: build(component("P", shape=0, scale=1)), "not positive"),
        (lambda: build(component("P", rate=1, phases=10**9)), "phases must be from 1"),
        (lambda: component("P", shape=2), "no law has just shape"),
        (lambda: build(component("a\nb")), "invisible"),
        (lambda: build(A, time=-1), "mission time"),
        (lambda: build(A, parameters={"x": "y", "y": "x"}), "parameters form a cycle"),
        (lambda: build(spare(A | C, B & C)), "spare modules .* overlap"),
        (lambda: build(after(~A, B)), "can recover"),
        (lambda: build(after(A | component("R", rate=1, repair=1), B)), "R is repairable"),
        (lambda: build(consequence_diagram("D", [A, B], {"x": "YES"})), "1 answer.* for 2 boxes"),
        (lambda: build(consequence_diagram("D", [A, B], {"x": 3})), "from 0 to 2"),
        (lambda: build(event_tree("E", [A], {"x": "YES", "y": "YES"})), "two paths with the same states"),
    ],
)
def test_invalid_models_are_refused(make, cause):
    with pytest.raises(ModelError, match=cause):
        make()


def test_python_connectives_are_not_taken_for_gates():
    with pytest.raises(TypeError, match="combine parts"):
        build(A or B)


def test_a_probability_varies_if_any_parameter_beneath_it_does():
    model = build(
        component("P", probability="x") | component("Q", probability="y"), parameters={"x": "t/9", "y": 0}
    )
    assert [type(node.law) for node in model.components.values()] == [Varying, Fixed]
    model.check_at(9)
    with pytest.raises(ModelError, match="10/9 is outside"):
        model.check_at(10)


def test_parameters_that_double_at_each_step_are_refused_quickly():
    for first in ("x", "1.1"):
        values = {"p0": first} | {f"p{i + 1}": f"p{i} * p{i}" for i in range(200)}
        with pytest.raises(ModelError, match=r"past the limit|too large"):
            build(A, parameters=values)


def test_classes_by_count_equal_their_paths_and_overlaps_count_once():
    parts = [component(name, probability=p) for name, p in zip("ABC", (0.1, 0.2, 0.3), strict=True)]
    by_count = build(consequence_diagram("D", parts, {"one": 1, "some": ["NO - -", "- NO -", "- - NO"]}))
    diagram = by_count.trees["D"]
    rows = [" ".join("NY"[answer] for answer in row) for row in class_paths(diagram, diagram.classes[0])]
    by_path = build(event_tree("D", parts, {"one": rows, "some": ["N - -", "- N -", "- - N"]}, frequency=2))
    assert outcome_values(by_count) == pytest.approx({("D", "one"): 0.398, ("D", "some"): 0.496})
    assert outcome_values(by_path) == pytest.approx({("D", "one"): 0.796, ("D", "some"): 0.992})


def test_a_diagram_of_many_boxes_is_not_enumerated():
    logic, _ = outcomes(
        build(consequence_diagram("D", [component(f"x{i}") for i in range(200)], {"half": 100}))
    )
    assert len(logic.gates) == 4


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - 2 - 3", -4),
        ("2^3^2", 512),
        ("-2**2", -4),
        ("2^-1 * 4", 2),
        ("12 / 2 / 3 * 5", 10),
        ("mod(-7, 3) + ceil(0.25) + abs(-2) + mean(1, 2, 6)", 5),
        ("ite(gt(1, 2), 1/0, and(1, 2) + or(0, 0) + not(0) + df(1, 2))", 3),
        ("1e-300 * 1E+300", 1),
    ],
)
def test_rational_expressions_are_exact(text, value):
    assert expression(text).value == value


@pytest.mark.parametrize(
    "text", ["a - (b - c)", "a / (b * c)", "(-a)^(1/3)", "-(a + b) * -2", "`t` + t * `x y`"]
)
def test_expressions_print_as_they_are_read(text):
    assert str(expression(text)) == text


def test_numbers_are_written_exactly():
    rng = random.Random(3)
    for _ in range(300):
        value = Fraction(rng.randint(-(10**20), 10**20), rng.choice([1, 3, 8, 125])) * Fraction(
            10
        ) ** rng.randint(-320, 30)
        assert exact(number_text(value)) == value


@pytest.mark.parametrize("text", ["1e999999999", "1e-999999999", "9" * 10**5, "inf", "1/0", "0x10", "", "١"])
def test_absurd_numbers_are_refused(text):
    with pytest.raises(ModelError):
        exact(text)


@pytest.mark.parametrize(("name", "needed"), [("solar_array", set()), ("capacitor", {"flint"})])
def test_reading_toml_imports_no_heavy_library_but_arb_for_irrational_values(name, needed):
    program = f"import sys, case_studies.models as m; m.load('{name}'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert {"lxml", "sympy", "z3", "flint"} & set(loaded.split()) == needed
