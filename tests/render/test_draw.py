import itertools
import random
import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.ft2font import FT2Font

from case_studies import models as case_studies
from formal.models import (
    Component,
    EventTree,
    Gate,
    Model,
    ModelError,
    and_,
    build,
    component,
    consequence_diagram,
    event_tree,
    kofn,
    load,
    or_,
    series,
    spare,
)
from formal.models import Path as TreePath
from formal.models.nodes import ARITY
from formal.render.diagram import draw

CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus"
SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = '<b>&"x'


@cache
def advance(character, bold):
    """In ems, in DejaVu Sans: the widest font that a viewer is likely to choose."""
    font = _font(bold)
    return font.load_char(ord(character)).linearHoriAdvance / 65536 / 100


@cache
def _font(bold):
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts/ttf", f"DejaVuSans{'-Bold' * bold}.ttf")))
    font.set_size(100, 72)
    return font


def labels(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def label_boxes(root):
    for element in root.iter(f"{SVG}text"):
        x, y, size = (float(element.get(key)) for key in ("x", "y", "font-size"))
        width = size * sum(advance(c, element.get("font-weight") == "bold") for c in element.text)
        left = x - width / 2 * (element.get("text-anchor") == "middle")
        yield element.text, (left, y - 0.8 * size, left + width, y + 0.2 * size)


def straight_lines(root):
    """The horizontal and vertical strokes of all paths, as boxes without area."""
    for element in root.iter(f"{SVG}path"):
        x = y = 0
        for command, arguments in re.findall(r"([A-Za-z])([^A-Za-z]*)", element.get("d")):
            numbers = [float(number) for number in arguments.split()]
            dx, dy = {"h": [*numbers, 0], "v": [0, *numbers], "z": [0, 0]}.get(command, numbers[-2:])
            if command in "hvl" and not (dx and dy):
                yield min(x, x + dx), min(y, y + dy), max(x, x + dx), max(y, y + dy)
            x, y = x + dx, y + dy


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def assert_legible(svg):
    root = ElementTree.fromstring(svg)
    left, top, width, height = map(float, root.get("viewBox").split())
    boxes = list(label_boxes(root))
    assert boxes
    lines = list(straight_lines(root))
    for text, box in boxes:
        assert left <= box[0] and top <= box[1] and box[2] <= left + width and box[3] <= top + height, text
        assert not any(overlap(box, line) for line in lines), text
    for (one, a), (other, b) in itertools.combinations(boxes, 2):
        assert not overlap(a, b), (one, other)


def test_the_check_sees_an_overlap():
    svg = draw(build(component("pump") | component("valve")))
    with pytest.raises(AssertionError):
        assert_legible(svg.replace(">pump<", ">a much longer name<"))


@pytest.mark.parametrize("style", ["tree", "blocks"])
@pytest.mark.parametrize("name", case_studies.NAMES)
def test_case_studies_are_legible_and_complete(name, style):
    model = case_studies.load(name)
    assert_legible(draw(model, style=style))
    for top in model.tops:
        shown = labels(draw(model, top, style=style, max_inputs=20))
        assert {node.name for node in model.below(top) if not node.inputs} <= set(shown)


def random_model(rng):
    def word(index):
        return "".join(rng.choices("WMmi_ .-&<éЖ", k=rng.choice([1, 3, 12, 60]))).strip() + str(index)

    nodes = [Component(word(index), label=rng.choice(["", word(0)])) for index in range(30)]
    for index in range(30, 55):
        kind = rng.choice(sorted(ARITY.keys() - {"spare", "pand", "por", "after"}))
        least, most = ARITY[kind]
        inputs = rng.sample(
            [node.name for node in nodes[-25:]], rng.choice([2, 3, 14]) if most is None else least
        )
        nodes.append(
            Gate(word(index), kind, tuple(inputs), 1, 2, rng.choice(["", word(0)]), rng.random() < 0.3)
        )
    return Model([*nodes, Gate("top", "or", tuple(node.name for node in nodes[-3:]))], ["top"])


@pytest.mark.parametrize("seed", range(8))
def test_random_models_are_legible(seed):
    model = random_model(random.Random(seed))
    assert_legible(draw(model, style="tree", max_nodes=60))
    assert_legible(draw(model, style="blocks", max_nodes=60))


@pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus is not beside this checkout")
@pytest.mark.parametrize(
    "files",
    [
        "openpsa/aralia/das9601.xml",
        "openpsa/threemotor/three_motor.xml openpsa/threemotor/event_tree.xml",
        "openpsa/eventtrees/gas_leak_reactive.xml openpsa/eventtrees/gas_leak.xml",
        "openpsa/eventtrees/attack.xml",
        "openpsa/eta/empty.xml",
        "galileo/examples_sap_sc00.dft",
        "galileo/storm_fdep7.dft",
        "galileo/storm_por.dft",
    ],
)
def test_corpus_models_are_legible(files):
    assert_legible(draw(load(*(CORPUS / name for name in files.split()))))


@pytest.mark.parametrize("style", ["tree", "blocks"])
def test_deep_and_wide_models_fold(style):
    part = component("first")
    for index in range(2000):
        part = (or_ if index % 2 else and_)(part, component(f"x{index}"))
    deep, wide = (
        draw(build(part), style=style, max_nodes=40),
        draw(build(or_(*map(component, map(str, range(5000))))), style=style),
    )
    assert re.search(r"1,9\d\d events", " ".join(labels(deep)))
    shown = labels(wide)
    [left_out] = [int(label.split()[0].replace(",", "")) for label in shown if label.endswith("more")]
    assert left_out + sum(map(str.isdigit, shown)) == 5000
    for svg in (deep, wide):
        assert len(labels(svg)) < 100
        assert_legible(svg)


def test_a_repeated_gate_is_drawn_once_behind_numbered_triangles():
    shared = and_(component("A"), component("B"), name="G")
    shown = labels(draw(build((shared | component("C")) & (shared | component("D")))))
    assert (shown.count("A"), shown.count("G"), shown.count("1")) == (1, 3, 3)


def test_a_threshold_counts_failures_in_a_tree_and_working_blocks_in_a_diagram():
    model = build(kofn(3, *map(component, "ABCD")))
    assert "3/4" in labels(draw(model))
    assert "2/4" in labels(draw(model, style="tree"))


def test_spares_and_values_are_captioned():
    units = [component("A", rate="2 * x"), component("B", rate="y / 3", dormancy=0)]
    shown = labels(draw(build(spare(*units), parameters={"y": 1})))
    assert {"CSP", "cold spare", "λ = 2 * x", "λ = 1/3"} <= set(shown)


def test_a_long_series_wraps():
    svg = draw(build(series(*(component(f"component {index}") for index in range(30)))), max_inputs=30)
    assert int(ElementTree.fromstring(svg).get("width")) < 1300
    assert_legible(svg)


def test_decision_boxes():
    assert labels(draw(case_studies.load("wind_turbine"), "turbine")).count("YES") == 2
    grid = labels(draw(case_studies.load("smart_grid")))
    assert (grid.count("YES"), grid.count("NO"), grid[-9:-7]) == (36, 36, ["0%", "12.5%"])
    boxes = [component(f"x{index}") for index in range(40)]
    large = draw(build(consequence_diagram("D", boxes, {"few": [0, 1], "first": "NO" + " -" * 39})))
    assert labels(large).count("YES") == 16
    assert any(label.endswith("more boxes") for label in labels(large))
    assert_legible(large)


def test_a_large_event_tree_folds():
    paths = {f"S{index}": " ".join(row) for index, row in enumerate(itertools.product("YN", repeat=9))}
    svg = draw(build(event_tree("E", [component(f"x{index}") for index in range(9)], paths)))
    assert sum(int(label.split()[0]) for label in labels(svg) if "paths to" in label) == 512
    assert_legible(svg)


def test_a_fork_out_of_order_names_its_event():
    paths = [TreePath((("B", b), ("A", a)), a + b) for a in "yn" for b in "yn"]
    svg = draw(Model([], trees=[EventTree("E", ("A", "B"), tuple(paths))]))
    assert "A: y" in labels(svg)
    assert_legible(svg)


def test_names_stay_text():
    part = component(AWKWARD, label="]]>\x07</text>")
    tops = [part, series(part, name="S"), event_tree(AWKWARD, [part], {AWKWARD: "NO"})]
    svg = draw(build(*tops, consequence_diagram("D", [part], {AWKWARD: 1}), name=AWKWARD))
    assert labels(svg).count(AWKWARD) == 7
    tags = {element.tag.removeprefix(SVG) for element in ElementTree.fromstring(svg).iter()}
    assert tags == {"svg", "rect", "g", "path", "title", "text"}


def test_an_unknown_top_gets_a_suggestion():
    with pytest.raises(ModelError, match="did you mean load_shed"):
        draw(case_studies.load("smart_grid"), "loadshed")
