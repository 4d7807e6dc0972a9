"""Dynamic parts among repeated events, against a Markov chain; and sequences that have factors."""

import math
import random

import pytest

from formal import kernel as k
from formal.models import and_, atleast, build, component, event_tree, expression, gate, or_, spare
from formal.tools.analysis.expressions import plain
from tests.models.oracle import markov
from theories.analysis import analyze


@pytest.mark.parametrize("seed", range(12))
def test_dynamic_parts_within_a_static_tree_agree_with_a_markov_chain(seed):
    rng = random.Random(seed)
    a, b, c, d, e, f = (component(name, rate=rng.choice(["0.5", 1, 1, 2])) for name in "ABCDEF")
    pair, order = spare(a, b, dormancy=rng.choice([0, "0.5", 1])), gate(rng.choice(["pand", "and"]), c, d)
    first, second = rng.sample([and_, or_, lambda *inputs: atleast(2, *inputs)], 2)
    model = build(and_(first(pair, e, f), second(order, e, pair)))
    (result,) = analyze(model, "0.7").results
    assert result.failure.assurance == "proved"
    assert float(result.failure) == pytest.approx(markov(model, 0.7), rel=1e-9)


def fire(frequency, **parameters):
    sprinkler = component("sprinkler", rate=1)
    tree = event_tree("fire", [sprinkler], {"out": "YES", "spreads": "NO"}, frequency=frequency)
    return analyze(build(tree, parameters=parameters), 2).sequences[1].probability


@pytest.mark.parametrize(
    ("frequency", "value"), [("0.01", 0.01), ("exp(-t)", math.exp(-2)), (0, 0), (30, 30)]
)
def test_a_sequence_s_theorem_bounds_its_frequency_times_its_probability(frequency, value):
    figure = fire(frequency)
    assert float(figure) == pytest.approx(value * (1 - math.exp(-2)), rel=1e-14, abs=0)
    below, above = figure.theorem.conclusion.args
    assert (below.args[0].data, above.args[1].data) == (figure.lower, figure.upper)
    assert below.args[1].head is k.MUL


def test_a_sequence_may_be_a_formula_in_its_frequency():
    figure = fire("f", f=None)
    assert figure.value is None and figure.theorem.conclusion.args[1] is figure.term
    assert expression(plain(figure.term)).evaluate({"f": expression(3)}) == pytest.approx(
        3 - 3 * math.exp(-2)
    )
