"""A sweep gives what single runs give, and samples have the moments that the distributions imply."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import formal
from formal.circuits.vectors import Vectorised
from formal.models import ModelError, and_, atleast, build, component, deviate, dumps, not_, or_
from formal.tools.analysis import static_system as systems
from formal.tools.analysis.system import System

SHARED = """<opsa-mef><define-fault-tree name="F"><define-gate name="top"><and><basic-event name="A"/>
<basic-event name="B"/></and></define-gate></define-fault-tree><model-data>
<define-parameter name="q">{0}</define-parameter>
<define-basic-event name="A">{1}</define-basic-event><define-basic-event name="B">{1}</define-basic-event>
</model-data></opsa-mef>"""


def _xml(tag, *values):
    return f"<{tag}>{''.join(f'<float value={str(each)!r}/>' for each in values)}</{tag}>"


BINS = f'<histogram><float value="0"/>{_xml("bin", 0.1, 3)}{_xml("bin", 0.5, 1)}</histogram>'
#: Each deviate with its first two moments.
DEVIATES = [
    (_xml("uniform-deviate", 0.1, 0.4), 0.25, 0.07),
    (_xml("normal-deviate", 0.3, 0.05), 0.3, 0.0925),
    (_xml("lognormal-deviate", -4, 0.5), math.exp(-3.875), math.exp(-7.5)),
    (_xml("lognormal-deviate", 1e-3, 3, 0.95), 1e-3, 1e-6 * math.exp((math.log(3) / 1.6448536) ** 2)),
    (_xml("lognormal-deviate", 1e-3, 10, 0.95), 1e-3, 7.097e-6),
    (_xml("gamma-deviate", 2, 0.01), 0.02, 6e-4),
    (_xml("beta-deviate", 2, 6), 0.25, 1 / 12),
    (BINS, 0.1125, 0.75 * 0.01 / 3 + 0.25 * 0.31 / 3),
]


def _is_near(found, mean):
    return abs(found.mean - mean) < 4 * found.standard_error < mean / 4


@pytest.mark.parametrize(("xml", "mean", "square"), DEVIATES, ids=range(len(DEVIATES)))
def test_a_shared_deviate_is_drawn_once(xml, mean, square):
    for held, expected in (('<parameter name="q"/>', square), (xml, mean**2)):
        model = formal.loads(SHARED.format(xml, held))
        (row,) = formal.analyze(model, samples=400_000, seed=3).results
        assert float(row.failure) == pytest.approx(mean**2) and row.failure.assurance == "proved"
        assert _is_near(row.uncertainty, expected) and row.uncertainty.assurance == "computed"
        again = formal.loads(dumps(model))
        assert again.parameters == model.parameters


@pytest.mark.parametrize(
    "law",
    [
        {"rate": "x"},
        {"rate": "x", "repair": 2},
        {"rate": "x", "phases": 2},
        {"rate": "x", "test_interval": 2},
        {"rate": "x", "gamma_shape": 1.5},
        {"shape": "x", "scale": 4, "shift": 1},
        {"median": 2, "sigma": "x"},
        {"probability": "1 - exp(-x*mod(t, 2))"},
    ],
    ids=str,
)
def test_each_law_agrees_with_the_proved_figure(law):
    narrow = deviate("uniform", min="0.7 - 1e-9", max="0.7 + 1e-9")
    (row,) = formal.analyze(build(component("A", **law), parameters={"x": narrow}), 3, samples=5).results
    assert row.uncertainty.mean == pytest.approx(float(row.failure), rel=1e-7)


def test_a_spare_has_the_mean_that_quadrature_gives():
    text = """version = 1
    top = "spare(a, b)"
    parameters.x = { distribution = "uniform", min = 0.2, max = 2 }
    components = { a = { rate = "x" }, b = { rate = "x", dormancy = 0 } }"""
    (row,) = formal.analyze(formal.loads(text), 2, samples=40).results
    assert _is_near(
        row.uncertainty, mpmath.quad(lambda x: 1 - mpmath.exp(-2 * x) * (1 + 2 * x), [0.2, 2]) / 1.8
    )


def test_sequences_share_the_draws_and_clipping_is_counted():
    text = """version = 1
    parameters.q = { distribution = "uniform", min = 0, max = 1.25 }
    components.alarm = { probability = "q" }
    [event_trees.fire]
    frequency = "q"
    events = ["alarm"]
    sequences = { damage = "NO", safe = "YES" }"""
    found = formal.analyze(formal.loads(text), samples=20_000).sequences[0].uncertainty
    assert _is_near(found, (1 / 3 + (1.25**2 - 1) / 2) / 1.25) and 3700 < found.clipped < 4300
    assert found.quantiles[0.5] == pytest.approx(0.625**2, rel=0.05)


def test_vectors_agree_with_exact_counts():
    rng = random.Random(2)
    for _ in range(30):
        parts = [component(f"e{i}", probability=0.5) for i in range(7)]
        for _ in range(8):
            a, b, c = rng.sample(parts, 3)
            parts.append(rng.choice([and_(a, b), or_(a, b, c), atleast(2, a, b, c), and_(a, not_(b))]))
        system = System(build(or_(*parts[-2:])))
        diagram, weights = (
            system.diagram,
            np.array([[rng.random() ** 20 for _ in "abc"] for _ in system.leaves]),
        )
        found = Vectorised(diagram).count([(row, 1 - row) for row in weights], 3, lambda: None)
        exact = [
            diagram.values([*map(Fraction, column)], Fraction(1))[0][diagram.root] for column in weights.T
        ]
        assert found == pytest.approx([float(each) for each in exact], rel=1e-9, abs=0)


def _pumps():
    a, b, c = (component(name, rate="x") for name in "ABC")
    return build(and_(or_(a, b), or_(a, c)), parameters={"x": 1})


def test_a_sweep_is_the_single_runs_on_one_diagram(monkeypatch):
    built, real = [], systems.diagram_of
    monkeypatch.setattr(systems, "diagram_of", lambda *args: built.append(1) or real(*args))
    rows = formal.analyze(_pumps(), "1:2:2", sweep={"x": "0.1:0.3:3", "A": [1, 2]}, mttf=True).results
    assert len(rows) == 12 and len(built) == 1
    for row in rows:
        (alone,) = formal.analyze(_pumps(), row.time, overrides=row.settings, mttf=True).results
        assert (row.failure, row.mttf, row.hypotheses) == (alone.failure, alone.mttf, alone.hypotheses)
        assert row.failure.assurance == "proved"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"sweep": "x=1:2"}, "FROM:TO:COUNT"),
        ({"sweep": "x=1:2:1e9"}, "from 2 to 10,000"),
        ({"sweep": "x=0:2:3:log"}, "above 0"),
        ({"sweep": ["x=1:2:200", "A=1:2:200"]}, "limit of 10,000"),
        ({"sweep": ["x=1", "x=2"]}, "one list"),
        ({"sweep": "y=1,2"}, "no such parameter"),
        ({"sweep": "x=1,-2"}, "with x = -2: .*negative"),
        ({"samples": 10}, "need an uncertain parameter"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(ModelError, match=cause):
        formal.analyze(_pumps(), 1, **options)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('distribution = "lognromal"', "lognormal"),
        ('distribution = "lognormal", mean = 0.1', "takes mean and error_factor, or mu and sigma"),
        ('distribution = "normal", mean = 0.1, sigma = -1', "not positive"),
        ('distribution = "normal", mean = 0.1, sigma = "s"', "s is used but not defined"),
        ('distribution = "histogram", edges = [0, 1], weights = [1, 2]', "one more edge"),
        ("mean = 0.1", "needs the key distribution"),
    ],
)
def test_bad_distributions(table, cause):
    with pytest.raises(ModelError, match=f"line 3: .*{cause}"):
        formal.loads(f'version = 1\ntop = "a"\nparameters.q = {{ {table} }}\ncomponents.a.probability = "q"')
