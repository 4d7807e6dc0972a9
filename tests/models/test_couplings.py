import json
import pickle

import pytest

from formal.models import (
    Crew,
    Dependency,
    ModelError,
    Restriction,
    build,
    chain,
    component,
    crew,
    dumps,
    expression,
    failed,
    loads,
    mutex,
    override,
    pdep,
    seq,
    spare,
)
from formal.models.coupling import activators

PLANT = """version = 1
top = "and(csp(A, or(B, C), S), csp(D, S), boiler, F, G)"
[components]
"A..D" = { rate = 1 }
S = { rate = 1, switch = 0.9 }
F = { rate = "1 + failed(G)", repair = 2 }
G = { rate = 1, repair = 2 }
[chains.boiler]
start = "sound"
down = ["burst"]
moves = [{ from = "sound", to = "worn", rate = 1 }, { from = "worn", to = "burst", rate = 2 }]
[dependencies]
A = { dependents = ["D"], probability = 0.25 }
[restrictions]
order = { seq = ["B", "C"] }
modes = { mutex = ["A", "boiler"] }
[crews.fitter]
members = ["F", "G"]
"""


def test_toml_python_and_the_writer_agree():
    a, b, c, d = (component(name, rate=1) for name in "ABCD")
    s, g = component("S", rate=1, switch=0.9), component("G", rate=1, repair=2)
    f = component("F", rate=1 + failed("G"), repair=2)
    boiler = chain("boiler", "sound", "burst", {("sound", "worn"): 1, ("worn", "burst"): 2})
    top = spare(a, b | c, s, dormancy=0) & spare(d, s, dormancy=0) & boiler & f & g
    rules = seq(b, c, name="order"), mutex(a, boiler, name="modes"), crew("fitter", f, g), pdep(0.25, a, d)
    built, read = build(top, *rules), loads(PLANT)
    assert (built.components, built.couplings, built.symbols) == (read.components, read.couplings, ())
    assert loads(dumps(read)) == read == pickle.loads(pickle.dumps(read))
    assert read.components["C"].dormancy == expression(0)
    assert Crew("fitter", ("F", "G"), 1) in read.couplings
    assert override(read, ["S.switch=0.5"]).components["S"].switch == expression(0.5)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("failed(G)", "failed(H)", 6, "H is used but not defined"),
        ("1 + failed(G)", "1 - 2 * failed(G)", 6, "the rate -1 is negative"),
        ("failed(G)", "failed(2)", 6, "failed takes one name"),
        ("0.9", '"failed(A)"', 5, "may not use failed"),
        ("0.9", "1.1", 5, "the switch 1.1 is outside"),
        ("G = { rate = 1,", "G = { switch = 0.5, rate = 1,", 7, "not itself a spare"),
        ('["burst"]', '["bursts"]', 8, "no move from or to bursts.*burst"),
        ('from = "worn"', 'from = "warn"', 8, "no move to warn"),
        ('to = "worn"', 'to = "sound"', 8, "to itself"),
        ("0.25", "2", 13, "the probability 2 is outside"),
        ('["D"]', '["F"]', 13, "fail for good, but F is repairable"),
        ('["B", "C"]', '["B", "G"]', 15, "fail for good, but G is repairable"),
        ('["B", "C"]', '["B", "B"]', 15, "lists B twice"),
        ('["B", "C"]', '["B"]', 15, "two or more"),
        ('{ seq = ["B", "C"] }', '"seq(B, C)"', 15, "a table with one list"),
        ('["F", "G"]', '["F", "A"]', 17, "no component with a repair rate"),
        ('["F", "G"]', '["F", "G"]\nsize = 0', 17, "size of 1 or more"),
        ("csp(D, S)", "hsp(D, S)", 2, "differ in its dormancy"),
    ],
)
def test_faults_are_named_at_their_line(old, new, line, cause):
    with pytest.raises(ModelError, match=cause) as caught:
        loads(PLANT.replace(old, new))
    assert caught.value.line == line


def test_galileo_and_json_have_restrictions_and_chances():
    text = "toplevel T; T and A B; S seq A B; M mutex A B; P pdep=0.2 A B; A lambda=1; B lambda=1;"
    kinds = {"T": "and", "S": "seq", "M": "mutex", "P": "pdep"}
    nodes = [{"id": name, "name": name, "type": kind, "children": ["A", "B"]} for name, kind in kinds.items()]
    nodes[-1]["probability"] = "0.2"
    nodes += [{"id": name, "name": name, "type": "be", "rate": "1"} for name in "AB"]
    stored = json.dumps({"toplevel": "T", "nodes": [{"data": node} for node in nodes]})
    restrictions = Restriction("S", "seq", ("A", "B")), Restriction("M", "mutex", ("A", "B"))
    expected = (*restrictions, Dependency("A", ("B",), probability=expression(0.2)))
    assert loads(text).couplings == loads(stored).couplings == expected


def test_what_waits():
    units = "A lambda=1; B lambda=1 dorm=0; C lambda=1 dorm=0;"
    nested = activators(loads(f"toplevel T; T wsp A G; G wsp B C; {units}"))
    assert nested == {"G": (("T", 1),), "B": (("G", 0),), "C": (("G", 1),)}
    busy = loads(f"toplevel T; T or G H; G wsp A B; H and B C; {units}")
    assert not activators(busy)
    assert any("at work from the start" in note for note in busy.notes)
