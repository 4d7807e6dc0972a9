"""`equiv`, `simplify` and `prove` on models whose components depend on each other."""

import copy
import random
from math import inf

import pytest

from formal import kernel as k
from formal.models import (
    ModelError,
    and_,
    build,
    chain,
    component,
    crew,
    failed,
    loads,
    or_,
    pdep,
    seq,
    spare,
)
from formal.tools.claims.equivalence import equiv
from formal.tools.claims.language.nodes import ClaimError
from formal.tools.claims.prove import prove
from formal.tools.claims.simplification import simplify
from tests.tools.analysis.markov.oracle import Oracle, random_tree
from theories.markov.processes import markov_process

GALILEO = """toplevel T; T or X Y; X and G P; Y and H P; G wsp A C; H wsp B C;
A lambda=0.001; B lambda=0.002; C lambda=0.003 dorm=0.5; P lambda=0.01;"""
TOML = """version = 1
top = "and(P, or(wsp(B, C), wsp(A, C)))"
[components]
P = { rate = 0.01 }
C = { rate = 0.003, dormancy = 0.5 }
B = { mttf = 500 }
A = { rate = 0.001 }
"""


def units(names, **data):
    return [component(name, **data) for name in names]


def processes(theorem):
    return [each for each in theorem.hypotheses if each.head is markov_process]


def test_one_model_in_galileo_and_in_toml():
    same = equiv(loads(GALILEO), loads(TOML))
    assert same.status == "proved" and not same.rate_differences
    (process,) = processes(same.theorem)
    left, right = same.theorem.conclusion.args
    assert (
        left is not right
        and process.args[1] in k.free_variables(left).keys() & k.free_variables(right).keys()
    )


def test_other_data_are_no_other_structure():
    found = equiv(loads(GALILEO), loads(TOML.replace("0.003", "0.004").replace("0.5 }", "0.25 }")))
    assert found.status == "proved" and [each.component for each in found.rate_differences] == ["C"]
    a, b, c = units("ABC")
    assert equiv(loads(GALILEO), build(component("P") & (spare(a, c) | spare(b, c)))).status == "proved"

    def fans(factor):
        return build(component("A", rate=1 + factor * failed("B")) & component("B", rate=1))

    found = equiv(fans(2), fans(3))
    assert found.status == "proved" and [each.component for each in found.rate_differences] == ["A"]


def test_the_data_of_what_only_acts_on_the_top_are_compared_too():
    def guarded(rate):
        b = component("B", rate=1)
        return build(or_(b, name="T"), seq(component("A", rate=rate), b))

    assert [each.component for each in equiv(guarded(1), guarded(2)).rate_differences] == ["A"]


def test_parts_with_equal_commands_but_other_components_are_not_one():
    a, b, c, d, e, f = units("ABCDEF", rate=1, dormancy=0)
    found = equiv(build(spare(a, c) & spare(b, c)), build(spare(d, f) & spare(e, f)))
    assert found.status == "refuted" and len(found.failures) == 3


def test_a_shared_spare_is_told_from_two_gates_by_a_sequence():
    a, b, c = units("ABC", rate=1)
    found = equiv(build(spare(a, c) | spare(b, c)), build((a | b) & c))
    assert found.status == "refuted" and found.counterexample == {"A": 1, "B": 2, "C": inf}
    assert found.reason.endswith("the first has failed and the second has not")


def test_a_crew_or_a_seq_is_told_by_a_theorem_about_the_figures():
    a, b = units("AB", rate=0.001, repair=0.1)
    for first, second in ((crew("fitter", a, b), None), (crew("fitter", a, b), crew("fitter", a, b, size=2))):
        found = equiv(build(a & b, first), build(a & b, *[second] * bool(second)))
        assert found.status == "refuted" and found.theorem.conclusion.head is k.LT and not found.notes
    a, b = units("AB")
    found = equiv(build(a & b, seq(a, b)), build(a & b))
    assert found.status == "refuted" and "0.5 where it has no number" in found.notes[0]


def test_a_pdep_with_another_probability_differs():
    a, b, x = units("ABX", rate=1)
    first, second = (build(a & b, pdep(chance, x, a)) for chance in (0.25, 0.5))
    assert (equiv(first, first).status, equiv(first, second).status) == ("proved", "refuted")


def test_a_chain_with_its_moves_in_another_order():
    moves = {("ok", "worn"): 1, ("worn", "ok"): 2, ("ok", "lost"): 3, ("worn", "lost"): 4}
    first, second = (
        chain("K", "ok", "lost", dict(each)) for each in (moves.items(), reversed(moves.items()))
    )
    same = equiv(build(first | component("A")), build(component("A") | second))
    assert same.status == "proved" and not same.rate_differences
    other = equiv(build(or_(first)), build(or_(chain("K", "ok", ["lost", "worn"], moves))))
    assert other.status == "refuted" and "K moves to worn" in other.reason


def test_the_same_figures_by_other_commands_are_left_undecided_with_the_reason():
    a, b = units("AB", rate=1, repair=2)
    found = equiv(build(a & b, crew("fitters", a, b, size=2)), build(a & b))
    assert found.status == "undecided" and "part of A, B is not the same" in found.reason
    assert "the same probability at all times (computed" in found.reason


def test_a_weibull_part_is_called_no_markov_process():
    a, b, c = units("ABC", shape=2, scale=1, dormancy=0)
    found = equiv(build(spare(a, c) & spare(b, c)), build(spare(b, c) & spare(a, c)))
    assert found.status == "proved" and not processes(found.theorem) and "any event" in found.notes[-1]


def test_a_race_that_matters_is_refused():
    race = loads("toplevel T; T pand A B; F fdep X A B; X lambda=1; A lambda=1; B lambda=1;")
    with pytest.raises(ModelError, match="a race changes the result"):
        equiv(race, race)


def shuffled(tree, rng):
    def mixed(items):
        return rng.sample(list(items), len(items))

    gates = {
        name: (kind, mixed(inputs) if kind in ("and", "or") or isinstance(kind, int) else inputs)
        for name, (kind, inputs) in mixed(tree.gates.items())
    }
    dependencies = [(trigger, mixed(names), chance) for trigger, names, chance in mixed(tree.dependencies)]
    return type(tree)(
        tree.top,
        dict(mixed(tree.units.items())),
        gates,
        dependencies,
        mixed(tree.restrictions),
        (mixed(tree.crew[0]), tree.crew[1]),
    )


def mutated(tree, rng):
    tree = copy.deepcopy(tree)
    kind, inputs = tree.gates[name := rng.choice(list(tree.gates))]
    tree.gates[name] = {"and": ("or", inputs), "or": ("and", inputs)}.get(kind, (kind, inputs[::-1]))
    if rng.random() < 0.3:
        tree.gates[name], tree.restrictions, tree.dependencies = (kind, inputs), [], tree.dependencies[1:]
    return tree


def compared(first, second):
    try:
        return equiv(loads(first.toml()), loads(second.toml()), seconds=20)
    except ModelError:
        return None


@pytest.mark.parametrize("seeds", [range(start, start + 8) for start in (0, 8)])
def test_random_models_against_the_oracle(seeds):
    verdicts = []
    for seed in seeds:
        tree = random_tree(rng := random.Random(seed), repair=seed % 4 == 3)
        if (same := compared(tree, shuffled(tree, rng))) is None:
            continue
        assert same.status == "proved", seed
        if (found := compared(tree, other := mutated(tree, rng))) is not None and found.theorem:
            gap = abs(Oracle(tree).probability(1, min) - Oracle(other).probability(1, min))
            assert (gap < 1e-12) == (found.status == "proved"), seed
        verdicts.append(found is not None and found.status)
    assert "refuted" in verdicts


def test_simplify_rewrites_the_gates_above_a_markov_part():
    found = simplify(loads(GALILEO))
    assert found.status == "proved" and 'T = "and(P, or(G, H))"' in found.result
    assert equiv(loads(found.result), loads(TOML)).status == "proved"
    with pytest.raises(ModelError, match="the shared spare C"):
        simplify(loads(GALILEO), form="cut-sets")


def test_simplify_does_not_let_a_spare_wait_that_was_at_work():
    a, c, d = units("ACD", rate=1, dormancy=0)
    assert simplify(build(and_(spare(a, c), d | (d & c)))).status == "undecided"


def test_claims_about_a_crew():
    a, b = units("AB", rate="l", repair="m")
    symbolic, numeric = build(a & b, crew("fitter", a, b)), {"l": 0.001, "m": 0.1}
    for claim in ("MTTF == (3*l + m)/(2*l^2)", "U(inf) == 2*l^2/(m^2 + 2*l*m + 2*l^2)"):
        assert prove(claim, model=symbolic).status == "proved"
    assert prove("U(inf) == l^2/(l + m)^2", model=symbolic).status == "refuted"
    claims = ("U(100) < 2e-4", "U(100) < 1e-4", "U(t) < 1")
    statuses = [prove(each, model=symbolic, overrides=numeric).status for each in claims]
    assert statuses == ["proved", "refuted", "undecided"]


def test_the_availability_of_a_chain_is_not_called_its_reliability():
    unit = chain("K", "up", "down", {("up", "down"): 1, ("down", "up"): 1})
    with pytest.raises(ClaimError, match="K is repaired"):
        prove("R(1) > 0.5", model=build(or_(unit)))
    watching = build(component("A", rate=1 + failed("B")) & component("B", rate=1))
    with pytest.raises(ClaimError, match="depends on what has failed"):
        prove("R(1) > A", model=watching)
