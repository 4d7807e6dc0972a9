"""The steady state is a limit theorem, which assumes the components' laws and their independence."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest
import sympy

from formal import kernel as k
from formal.models import and_, atleast, build, component, gate, loads, or_, spare
from formal.tactics import Lambda
from formal.tools.analysis.system import System
from formal.tools.reports.wording import assumed_by, hypotheses_in_brief
from tests.tools.analysis.test_hypotheses import assert_about_components
from theories.analysis.counting import OMEGA
from theories.foundations.calculus.definitions import at_infinity, limit, tends_to
from theories.prelude import p, prob, t

#: Each law, with its probability of being down in the long run.
LAWS = [
    ({"rate": 1, "repair": 3}, Fraction(1, 4)),
    ({"rate": "1/1000", "repair": 2}, Fraction(1, 2001)),
    ({"rate": 5, "repair": 2}, Fraction(5, 7)),
    ({"rate": 0, "repair": 3}, 0),
    ({"rate": 0, "repair": 0}, 0),
    ({"rate": 2, "repair": 0}, 1),
    ({"rate": 2}, 1),
    ({"rate": 0}, 0),
    ({"probability": "1/3"}, Fraction(1, 3)),
]
GATES = {"and": all, "or": any, "xor": lambda down: sum(down) == 1, "atleast": lambda down: sum(down) >= 2}


def assert_is_the_limit(system, value):
    figure = system.steady_state()
    availability = Lambda(t, prob(p, OMEGA - system.event))
    tends, (above, below) = figure.theorem.conclusion.args[0], figure.theorem.conclusion.args[1].args
    assert tends is tends_to(availability, at_infinity, limit(availability, at_infinity))
    assert above.args[1] is below.args[0] is tends.args[2]
    assert above.args[0].data <= figure.lower <= value <= figure.upper <= below.args[1].data
    assert figure.digits == 17 and t not in k.free_variables(*figure.theorem.hypotheses)
    return figure


@pytest.mark.parametrize("seed", range(8))
def test_random_trees_against_enumeration(seed):
    rng = random.Random(seed)
    laws = {f"c{at}": rng.choice(LAWS if at > 2 else LAWS[:3]) for at in range(6)}
    parts, used = {name: component(name, **law) for name, (law, _) in laws.items()}, set()

    def tree(depth):
        if not depth:
            used.add(name := rng.choice(list(parts)))
            return parts[name], lambda state: state[name]
        kind = rng.choice(list(GATES))
        below = [tree(depth - 1) for _ in range(3 if kind == "atleast" else 2)]
        inputs = [and_(node, name=f"g{rng.getrandbits(40)}") for node, _ in below]
        node = atleast(2, *inputs) if kind == "atleast" else gate(kind, *inputs)
        return node, lambda state: GATES[kind]([fails(state) for _, fails in below])

    top, fails = tree(2)
    states = [dict(zip(laws, each, strict=True)) for each in product([False, True], repeat=len(laws))]
    weight = lambda state: prod(q if state[name] else 1 - q for name, (_, q) in laws.items())  # noqa: E731
    system = System(build(top))
    figure = assert_is_the_limit(system, sum(weight(state) for state in states if not fails(state)))
    for each in figure, system.failure(1):
        assert_about_components(each.theorem, used)


@pytest.mark.parametrize(
    ("law", "down"),
    [
        ("rate = 1, phases = 40", 1),
        ("rate = 0, phases = 3", 0),
        ("shape = 0.5, scale = 100", 1),
        ("shape = 2, scale = 100, shift = 7", 1),
        ("gamma_shape = 2.5, rate = 3", 1),
        ("gamma_shape = 2.5, rate = 0", 0),
        ("median = 100, sigma = 0.5", 1),
        ('probability = "1 - exp(-t) * (1 + t)"', 1),
    ],
)
def test_each_lifetime_law_beside_a_repairable_part(law, down):
    text = f'version = 1\ntop = "and(a, b)"\n[components]\na = {{ rate = 1, repair = 3 }}\nb = {{ {law} }}'
    assert_is_the_limit(System(loads(text)), 1 - Fraction(down, 4))


def test_a_dynamic_part_enters_by_the_limit_of_its_formula():
    a, b, c = (component(name, rate=rate) for name, rate in zip("abc", (1, 2, 3), strict=True))
    system = System(
        build(
            or_(gate("pand", a, b), and_(spare(c, component("d", rate=1)), component("e", rate=1, repair=3)))
        )
    )
    assert_about_components(assert_is_the_limit(system, Fraction(2, 3) * Fraction(3, 4)).theorem, "abcde")


def test_symbolic_rates_give_a_term_under_their_signs():
    a, b = component("a", rate="lam", repair="mu"), component("b", rate="nu")
    figure = System(build(or_(and_(a, b), component("c", probability="q")))).steady_state()
    lam, mu, q = map(
        {each.name: each for each in sympy.sympify(figure.term).free_symbols}.get, ["lam", "mu", "q"]
    )
    assert sympy.simplify(sympy.sympify(figure.term) - mu / (lam + mu) * (1 - q)) == 0
    assert figure.theorem.conclusion.head is tends_to and figure.theorem.conclusion.args[2] is figure.term
    assert {str(each) for each in figure.theorem.hypotheses if each.head is k.LT} == {
        "λ + μ > 0",
        "ν > 0",
    }


def test_a_limit_that_no_theorem_gives_is_only_computed():
    odd = component("b", probability="1 - exp(-t * t)")
    figure = System(build(component("a", rate=1, repair=3) & odd)).steady_state()
    assert (float(figure), figure.assurance) == (0.75, "computed") and "that of b" in figure.reason


def test_a_large_tree():
    pairs = [and_(*(component(f"{side}{at}", rate=1, repair=99) for side in "ab")) for at in range(300)]
    assert_is_the_limit(System(build(or_(*pairs))), Fraction(9999, 10000) ** 300)


def test_the_law_is_called_that_of_a_repairable_component():
    figure = System(build(component("a", rate=1, repair=3))).steady_state()
    assert (
        hypotheses_in_brief(assumed_by([figure.theorem])) == "independent components, 1 repairable component"
    )
