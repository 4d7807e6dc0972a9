"""Networks against a search of every state, and common-cause groups against Open-PSA's."""

import itertools
import math
import random
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from formal.models import (
    ModelError,
    atleast,
    build,
    common_cause,
    component,
    dumps,
    load,
    loads,
    network,
    override,
)
from formal.render.diagram import draw
from theories.analysis import analyze

BRIDGE = """version = 1
top = "or(grid, power)"
[networks.grid]
source = "in"
sink = "out"
links = { a = ["in", "x"], b = ["in", "y"], c = ["x", "out"], d = ["y", "out"], "e1..e2" = ["x", "y"] }
[components]
"a..d" = { probability = 0.1 }
"e1..e2" = { probability = 0.2 }
power = { probability = 0.01 }
"""
PUMPS = """version = 1
time = 1000
top = "atleast(2, p1..p3)"
[common_causes.pumps]
members = ["p1..p3"]
beta = 0.1
[components]
"p1..p3" = { rate = 1e-4 }
"""


def failure(model):
    figure = analyze(model).results[0].failure
    assert figure.assurance == "proved"
    return pytest.approx(float(figure), rel=1e-14)


def is_cut(links, working, sink):
    reached = {0}
    for _ in links:
        reached |= {
            x for ends, up in zip(links, working, strict=True) if up and reached & {*ends} for x in ends
        }
    return sink not in reached


@pytest.mark.parametrize("seed", range(25))
def test_a_network_fails_when_no_path_is_left(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 7)
    links = [(rng.randrange(junction), junction) for junction in range(1, size)]
    links += [tuple(rng.sample(range(size), 2)) for _ in range(rng.randint(0, 4))]
    chances, sink = [Fraction(rng.randint(1, 9), 10) for _ in links], rng.randrange(1, size)
    parts = {component(f"c{i}", probability=chances[i]): ends for i, ends in enumerate(links)}
    model = build(network("net", 0, sink, parts))
    expected = sum(
        math.prod(1 - q if up else q for q, up in zip(chances, state, strict=True))
        for state in itertools.product((False, True), repeat=len(links))
        if is_cut(links, state, sink)
    )
    assert float(expected) == failure(model) and float(expected) == failure(loads(dumps(model)))


def test_a_network_is_written_and_drawn_as_one():
    model = loads(BRIDGE)
    assert 'links.e2 = ["x", "y"]' in dumps(model) and "grid/" not in dumps(model)
    words = {each.text for each in ElementTree.fromstring(draw(model)).iter()}
    assert {"in (source)", "out (sink)", "x", "e2", "power"} <= words


def test_a_dependency_reaches_into_a_network():
    model = loads(BRIDGE.replace("or(grid, power)", "grid") + '[dependencies]\npower = ["a", "b"]\n')
    assert failure(loads(dumps(model))) == failure(loads(BRIDGE)).expected == failure(model)
    assert draw(model).startswith("<svg")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('sink = "out"', 'sink = "outt"', "no link ends at its sink outt"),
        ('sink = "out"', 'sink = "in"', "its source is its sink"),
        ('["in", "x"]', '["x", "x"]', "joins x to itself"),
        ('["in", "x"]', '["in", "x", "y"]', "two junctions"),
        ('["in", "x"]', '["u", "v"]', "the link a is joined to neither"),
        ("{ a =", "{ z =", "z is used but not defined"),
    ],
)
def test_a_bad_network_is_refused(old, new, message):
    with pytest.raises(ModelError, match=rf"net.toml:\d+: .*{message}"):
        loads(BRIDGE.replace(old, new), name="net.toml")


@pytest.mark.parametrize(
    ("name", "key", "factors"),
    [
        ("beta-factor", "beta", [0.1]),
        ("MGL", "mgl", [0.1, 0.3]),
        ("alpha-factor", "alpha", [0.9, 0.07, 0.03]),
        ("phi-factor", "phi", [0.8, 0.15, 0.05]),
    ],
)
def test_each_model_of_a_group_agrees_with_open_psa(name, key, factors):
    events = "".join(f'<basic-event name="p{i}"/>' for i in (1, 2, 3))
    levels = "".join(f'<factor><float value="{each}"/></factor>' for each in factors)
    expected = failure(
        loads(f"""<opsa-mef><define-fault-tree name="T">
        <define-gate name="G"><atleast min="2">{events}</atleast></define-gate></define-fault-tree>
        <define-CCF-group name="g" model="{name}"><members>{events}</members>
        <distribution><float value="0.1"/></distribution><factors>{levels}</factors>
        </define-CCF-group></opsa-mef>""")
    )
    typed = loads(
        PUMPS.replace("beta = 0.1", f"{key} = {factors}").replace("rate = 1e-4", "probability = 0.1")
    )
    pumps = [component(f"p{i}", probability=0.1) for i in (1, 2, 3)]
    built = build(atleast(2, *pumps), common_cause("g", *pumps, **{key: 0.1 if key == "beta" else factors}))
    assert [failure(each).expected for each in (typed, built, loads(dumps(typed)))] == [expected] * 3


def test_the_values_of_a_group_can_be_set(tmp_path):
    alone = -math.expm1(-0.8 * 0.3)
    expected = 1 - math.exp(-0.2 * 0.3) * (1 - 3 * alone**2 + 2 * alone**3)
    for setting in ("pumps.rate=3e-4", "p1..p3=3e-4", "p1..p3.mttf=10000/3"):
        assert expected == failure(override(loads(PUMPS), [setting, "pumps.beta=0.2"]))
    (tmp_path / "pumps.toml").write_text(PUMPS)
    (tmp_path / "rates.csv").write_text("name,rate\np1,3e-4\np2,3e-4\np3,3e-4\n")
    assert expected == failure(
        load(tmp_path / "pumps.toml", rates=tmp_path / "rates.csv", overrides=["pumps.beta=0.2"])
    )
    for setting, message in (("p1=1", "set them all, or pumps.rate"), ("pumps.beta=2", "outside")):
        with pytest.raises(ModelError, match=message):
            override(loads(PUMPS), [setting])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("beta = 0.1", "", "needs just one of"),
        ("beta = 0.1", "beta = 10", "outside"),
        ("beta = 0.1", "mgl = [0.1, 0.2, 0.3]", "from 1 to 2 factors"),
        ("beta = 0.1", "phi = [0.5, 0.2]", "sum to 0.7"),
        ('["p1..p3"]', '["p1"]', "fewer than 2"),
        ('["p1..p3"]', '["p1..p4"]', "p4 is used but not defined"),
        ('"p1..p3" = {', 'p1 = { rate = 1 }\n"p2..p3" = {', "same values"),
        ("rate = 1e-4", "shape = 2, scale = 3", "constant rate"),
    ],
)
def test_a_bad_group_is_refused(old, new, message):
    with pytest.raises(ModelError, match=rf"pumps.toml:\d+: .*{message}"):
        loads(PUMPS.replace(old, new), name="pumps.toml")


@pytest.mark.parametrize(
    "values",
    [
        "median = 3, sigma = 0.5",
        "gamma_shape = 2.5, rate = 1",
        "shape = 2, scale = 3, shift = 1",
        "rate = 1, test_interval = 5",
    ],
)
def test_the_further_laws_are_written_drawn_and_set(values):
    model = loads(f'version = 1\ntop = "A"\n[components]\nA = {{ {values} }}\n')
    assert loads(dumps(model)) == model and draw(model).startswith("<svg")
    for key in (each.split()[0] for each in values.split(", ")):
        assert getattr(override(model, [f"A.{key}=7"]).components["A"].law, key).value == 7
        with pytest.raises(ModelError, match=key):
            override(model, [f"A.{key}=-1"])


def test_storm_gives_a_log_normal_by_its_logarithm():
    node = (
        '{"id": "0", "name": "A", "type": "be", "distribution": "lognormal", "mean": "-1", "stddev": "0.5"}'
    )
    for text in ("toplevel A; A mean=-1 stddev=0.5;", f'{{"toplevel": "0", "nodes": [{{"data": {node}}}]}}'):
        assert float(analyze(loads(text), 1).results[0].failure) == pytest.approx(
            math.erfc(-math.sqrt(2)) / 2
        )
