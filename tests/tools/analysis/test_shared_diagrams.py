"""Sequences and top events that are built together, and cut sets of trees that flags switch off."""

import json
import random
from itertools import product

import pytest
from click.testing import CliRunner

from formal.circuits import sharing
from formal.circuits.budget import Meter
from formal.cli import main
from formal.models import loads
from formal.tools.analysis import cut_set_proofs, importance, siblings
from formal.tools.analysis.subjects import Subject
from tests.tools.analysis.test_large_models import PWR, text
from theories.analysis import System, analyze


def plant(seed, systems=3, events=12, probabilities=("0.1", "0.2", "0.03", "0", "1")):
    """Every sequence of some systems over common events, each as a top event."""
    rng = random.Random(seed)
    lines = []
    for at in range(systems):
        sets = ("and(e{}, e{})".format(*rng.sample(range(events), 2)) for _ in range(events // 2))
        lines.append(f'S{at} = "or({", ".join(sets)}, own{at})"')
    for row in product((0, 1), repeat=systems):
        answers = ", ".join(f"S{at}" if down else f"not(S{at})" for at, down in enumerate(row))
        lines.append(f'path{"".join(map(str, row))} = "and({answers})"')
    names = [*(f"e{at}" for at in range(events)), *(f"own{at}" for at in range(systems))]
    tops = [line.split()[0] for line in lines]
    laws = [f"{name} = {{ probability = {rng.choice(probabilities)} }}" for name in names]
    return loads(
        "\n".join(["version = 1", f"top = {json.dumps(tops)}", "[gates]", *lines, "[components]", *laws])
    )


@pytest.fixture
def all_sizes(monkeypatch):
    monkeypatch.setattr(sharing, "FEWEST_PARTS", 2)
    monkeypatch.setattr(siblings, "_SMALLEST_SYSTEM", 0)


def stated(figure):
    return str(figure), figure.theorem.hypotheses, figure.theorem.conclusion.args[0].args[1]


@pytest.mark.parametrize("seed", range(12))
def test_what_is_built_together_has_the_theorem_that_it_has_alone(seed, all_sizes):
    model = plant(seed)
    for row in analyze(model).results:
        assert stated(row.failure) == stated(System(model, row.top).failure())


def tables(model):
    subject = Subject(model, None, Meter(), only_probabilities=True)
    systems = [subject.system(top) for top in model.tops if top.startswith("path")]
    return systems, {getattr(each.reduced.count.build, "func", None) for each in systems}


def test_paths_over_the_same_systems_have_one_table_of_nodes():
    systems, builders = tables(plant(0, systems=4, events=30, probabilities=["0.1"]))
    assert len(systems) == 16 and None not in builders and len(builders) <= 2
    assert sum(float(each.failure()) for each in systems) == pytest.approx(1, rel=1e-14)


def test_a_path_is_built_alone_if_the_common_order_gets_nowhere(monkeypatch):
    class Stuck:
        spent = 0

        def diagram(self, *_):
            self.spent += 10**6
            raise sharing.TooLarge

    monkeypatch.setattr(sharing.Sharing, "_race", lambda *_: Stuck())
    systems, builders = tables(plant(0, systems=3, events=40, probabilities=["0.1"]))
    assert builders == {None} and sum(float(each.failure()) for each in systems) == pytest.approx(
        1, rel=1e-14
    )


@pytest.mark.parametrize("seed", range(10))
def test_leaving_out_impossible_sets_keeps_exactly_the_others(seed, monkeypatch):
    model = plant(seed, events=10)
    impossible = {name for name, each in model.components.items() if not each.law.probability.value}
    for top in ("S0", "path011"):
        (whole,) = analyze(model, top=top, cut_sets=True, listed=1000).results
        with monkeypatch.context() as patch:
            patch.setattr(cut_set_proofs, "_SHARE_FOR_ALL_SETS", 0)
            (found,) = analyze(model, top=top, cut_sets=True, listed=1000).results
        expected = {each for each in whole.cut_sets.most_probable if impossible.isdisjoint(each.events)}
        assert set(found.cut_sets.most_probable) == expected and found.cut_sets.count == len(expected)
        assert not whole.cut_sets.left_out and set(found.cut_sets.left_out) <= impossible
        assert not found.cut_sets.left_out or "left out" in found.cut_sets.count_reason


@pytest.mark.parametrize("seed", range(6))
def test_flags_have_the_same_importance_when_few_are_freed_at_a_time(seed, monkeypatch):
    model = plant(seed, events=16, probabilities=["0", "1", "0", "0.1", "0.2"])

    def rows():
        found = (analyze(model, top=top, importance=True).results[0] for top in ("S1", "path011"))
        return [{row.event: tuple(row) for row in each.importance} for each in found]

    monkeypatch.setattr(importance, "MOST_WORK", 0 if seed else 10**6)
    expected = rows()
    monkeypatch.setattr(cut_set_proofs.CutSetProofs, "whole", lambda *_: None)
    assert rows() == expected


def test_all_sets_are_counted_while_the_budget_lasts(monkeypatch):
    monkeypatch.setattr(cut_set_proofs.CutSetProofs, "whole", lambda *_: None)
    model = loads("toplevel T; T or a G; G and off b; a prob=0.1; b prob=0.1; off prob=0;")
    found = analyze(model, cut_sets=True).results[0].cut_sets
    assert (found.count, found.left_out) == (2, ())


def test_a_count_that_leaves_sets_out_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(cut_set_proofs, "_SHARE_FOR_ALL_SETS", 0)
    (path := tmp_path / "m.toml").write_text(text("or(mains, and(off, tangle))"))
    ran = CliRunner().invoke(main, ["analyze", str(path), "--json", "--cut-sets"])
    (row,) = json.loads(ran.stdout)["results"]
    assert (ran.exit_code, row["minimal_cut_sets"], row["cut_sets_left_out"]) == (0, 1, ["off"])
    assert (row["cut_sets_assurance"], row["minimal_cut_sets_assurance"]) == ("proved", "computed")
    assert "probability 0 are left out" in row["minimal_cut_sets_reason"]


@pytest.mark.skipif(not PWR.is_dir(), reason="the corpus is absent")
def test_cut_sets_of_a_plant_model(monkeypatch):
    monkeypatch.setattr(cut_set_proofs, "_SHARE_FOR_ALL_SETS", 0)
    (row,) = analyze(*PWR.glob("*FRI-MCR*"), top="FT104.TOP", cut_sets=True, listed=1).results
    assert set(row.cut_sets.most_probable[0].events) == {"BE3555", "BE3647", "BE3535", "BE3456", "BE18"}
    assert row.cut_sets.assurance == "proved" and row.cut_sets.left_out
