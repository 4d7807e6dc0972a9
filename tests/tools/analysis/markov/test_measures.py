import csv
import math
import xml.dom.minidom
from fractions import Fraction
from pathlib import Path

import flint
import mpmath
import pytest

from formal import kernel as k
from formal.circuits.budget import Budget
from formal.models import (
    ModelError,
    and_,
    atleast,
    build,
    chain,
    component,
    crew,
    failed,
    gate,
    loads,
    mutex,
    or_,
    pdep,
    seq,
    spare,
)
from formal.render.diagram import draw
from formal.tactics import real
from formal.tools.analysis.markov import leaves, solving
from formal.tools.analysis.markov.measures import failure_frequency
from formal.tools.analysis.system import System
from formal.tools.analysis.turns import Incomplete
from formal.tools.claims.prove import prove
from theories.analysis import analyze

PROBLEMS = Path(__file__).parents[5] / "shared" / "exam" / "problems"
CHAINED = (
    "switch",
    "load_sharing",
    "one_crew",
    "chain",
    "one_spare",
    "in_sequence",
    "repairable_pair.toml --mttf",
)


def result_of(model, *arguments, **options):
    (result,) = analyze(model, *arguments, **options).results
    return result


def holds(figure, value, digits=10):
    value = Fraction(str(value))
    slack = value / 10**14
    return (
        figure.theorem and figure.digits >= digits and figure.lower - slack <= value <= figure.upper + slack
    )


def units(names, **values):
    return [component(name, **values) for name in names]


def one_spare_for_two(rate=1):
    a, b, c = units("ABC", rate=rate, dormancy=0)
    return spare(a, c, name="G"), spare(b, c, name="H")


@pytest.mark.skipif(not PROBLEMS.is_dir(), reason="the problems are not beside this checkout")
def test_the_problems_that_need_a_chain():
    with (PROBLEMS / "expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["arguments"].startswith(CHAINED)]
    assert len(rows) == 12
    for row in rows:
        name, *flags = row["arguments"].split()
        result = result_of(PROBLEMS / name, flags[1:], mttf="--mttf" in flags)
        figure = {"mttf": result.mttf, "failure_probability": result.failure}.get(
            row["key"], result.steady_state
        )
        assert figure.assurance == "proved" and figure.digits >= 10
        assert float(figure) == pytest.approx(float(row["expected"]), rel=1e-13)


@pytest.mark.parametrize("count", [2, 5])
def test_stiff_chains_keep_their_digits(count):
    rate = flint.fmpq(1, 10**6)
    parts = units(map(str, range(count)), rate="1e-6", repair=1)
    result = result_of(build(and_(*parts), crew("fitter", *parts)), 10**5, mttf=True)
    weights = [math.perm(count, down) * rate**down for down in range(count + 1)]
    # The first passage from each number of failures to the next, in a birth-death chain.
    mean = sum(sum(weights[: i + 1]) / (weights[i] * (count - i) * rate) for i in range(count))
    assert holds(result.failure, weights[-1] / sum(weights)) and float(result.failure) < 2 * 1e-6**count * 120
    assert holds(result.steady_state, 1 - weights[-1] / sum(weights)) and holds(result.mttf, mean)


def test_a_standby_with_repair_has_the_textbook_formulas():
    a, b = units("AB", rate="lam", repair="mu")
    model = build(spare(a, b, dormancy=0), crew("fitter", a, b), time=1)
    result = result_of(model, mttf=True)
    lam, mu = k.Var("lam", k.REAL), k.Var("mu", k.REAL)
    at = {lam: real(2), mu: real(7)}
    k.solve(k.substitute(result.mttf.term == (2 * lam + mu) / (lam * lam), at))
    k.solve(k.substitute(result.steady_state.term == 1 - lam * lam / (lam * lam + lam * mu + mu * mu), at))
    assert result.mttf.assurance == result.steady_state.assurance == "proved"
    assert result.failure is None and "give lam, mu values" in result.notes[0]


def test_the_stopped_chain_is_another_process():
    a, b = units("AB", rate=1, repair=2)
    result = result_of(build(a & b, crew("fitter", a, b)), 1, mttf=True)
    laws = {each for figure in (result.failure, result.mttf) for each in figure.theorem.hypotheses}
    assert len({each.args[1] for each in laws if str(each.head) == "markov_process"}) == 2


def test_frequencies():
    a, b = units("AB", rate=1, repair=1)
    system = System(build(a & b, crew("fitter", a, b)))
    assert holds(failure_frequency(system, None), "2/5")
    assert float(failure_frequency(system, Fraction(0))) == 0


def test_symbolic_rates_and_formulas_are_computed_without_repair():
    symbolic = result_of(build(and_(*one_spare_for_two("x"))), 2, formula=True, mttf=True)
    x = {k.Var("x", k.REAL): real("1/2")}
    assert float(k.enclose(k.substitute(symbolic.failure.term, x)).conclusion.args[1].args[1].data) == (
        pytest.approx(0.205158651497294)
    )
    assert (symbolic.failure.assurance, symbolic.formula.theorem) == ("computed", None)
    assert symbolic.mttf.assurance == "proved"
    k.solve(k.substitute(symbolic.mttf.term == 4, x))
    mixed = result_of(build(and_(*one_spare_for_two(), component("D", probability="q"))), 1)
    assert list(k.free_variables(mixed.failure.term)) == [k.Var("q", k.REAL)]


def test_what_is_independent_stays_out_of_the_chain():
    others = [component(f"X{i}", shape=2, scale=10 + i) for i in range(40)]
    result = result_of(build(or_(*one_spare_for_two(), *others, name="T")), 1, cut_sets=True)
    works = 3 * mpmath.exp(-2 - sum(mpmath.mpf(10 + i) ** -2 for i in range(40)))
    assert holds(result.reliability, works)
    assert result.cut_sets.count == 41 and result.cut_sets.most_probable[0].events == ("or(G, H)",)


def test_a_mostly_static_part_is_summed_over_its_cases(monkeypatch):
    g, h = one_spare_for_two()
    others = [component(f"X{i}", rate=Fraction(i + 1, 20)) for i in range(10)]
    model = build(and_(atleast(2, g, *others[:6]), atleast(2, h, *others[4:])))
    whole = result_of(model, 1).failure
    monkeypatch.setattr(leaves, "_MOST_JOINT_STATES", 10)
    summed = result_of(model, 1).failure
    assert (whole.assurance, summed.assurance) == ("proved", "computed") and "G, H" in summed.reason
    assert float(summed) == pytest.approx(float(whole), rel=1e-11)


def test_a_chain_past_the_budget_gets_proved_bounds():
    parts = [component(f"U{i}", rate=(i + 5) * (1 + failed(f"U{(i + 1) % 12}")) / 100) for i in range(12)]
    model, said = build(atleast(9, *parts)), []
    whole = result_of(model, 5, progress=said.append).failure
    with pytest.MonkeyPatch.context() as patch, pytest.raises(Incomplete) as caught:
        patch.setattr(solving, "_BYTES_PER_STATE", 2**20)
        analyze(model, 5, budget=Budget(megabytes=2000))
    (result,) = caught.value.analysis.results
    assert result.failure.assurance == "proved" and result.failure.bounds_only
    assert result.failure.lower < whole.lower < whole.upper < result.failure.upper < 1
    assert "outgrew the budget" in result.notes[0] and any("states so far" in each for each in said)


def test_a_weibull_lifetime_is_simulated_with_a_confidence_interval():
    a, b = component("A", shape=2, scale=1), component("B", shape=3, scale=2)
    model = build(a & b, seq(a, b))
    result = result_of(model, 2, mttf=True)
    exact = mpmath.quad(lambda x: 2 * x * mpmath.exp(-x * x) * -mpmath.expm1(-(((2 - x) / 2) ** 3)), [0, 2])
    assert result.failure.lower < float(exact) < result.failure.upper < result.failure.lower + 0.005
    assert result.mttf.lower < math.gamma(1.5) + 2 * math.gamma(4 / 3) < result.mttf.upper
    assert result.failure.assurance == "computed" and "99% confidence" in result.failure.reason
    assert result_of(model, 2).failure == result.failure


def test_races_are_refused_only_where_they_matter():
    text = "toplevel T; T or G H; G wsp A C; H wsp B C;\nF fdep X A B;"
    text += "X lambda=1; A lambda=1; B lambda=1; C lambda=1;"
    assert result_of(loads(text), 1).failure.assurance == "proved"
    with pytest.raises(ModelError, match=r"line 2: a race .* when X fails.* fails A, B .* at G and H"):
        analyze(loads(text.replace("or G H", "or G")), 1)
    # Neither the written order nor its reverse would let the gate fail.
    three = "toplevel T; T pand A B C; F fdep X B A C; X lambda=1; A lambda=0; B lambda=0; C lambda=0;"
    with pytest.raises(ModelError, match="a race changes the result"):
        analyze(loads(three), 1)


def test_a_dependent_may_be_the_top_or_a_gate():
    a, b, x = units("ABX", rate=1)
    both = and_(a, b, name="G")
    model = build(both, pdep(0.5, x, both), mutex(a, b))
    assert holds(result_of(model, 1).failure, -mpmath.expm1(-1) / 2)
    assert holds(result_of(build(a, pdep(0.5, x, a)), 1).reliability, (1 + mpmath.exp(-1)) / 2 / mpmath.e)


def test_curves_follow_the_theorems():
    a, b = units("AB", rate=1, repair=3)
    system = System(build(a & b, crew("fitter", a, b)))
    times = [0, 0.1, 2, 10**6]
    assert system.curve(times) == pytest.approx([float(system.reliability(each)) for each in times], rel=1e-9)


def test_a_claim_about_a_chain_is_decided_only_at_given_times():
    a, b = units("AB", rate=1)
    model = build(gate("pand", a | b, b))
    assert [prove(claim, model=model).status for claim in ("R(1) <= 0.5", "R(t) <= 1")] == [
        "proved",
        "undecided",
    ]


def test_each_element_is_drawn():
    a, b = units("AB", rate=1)
    f, g = units("FG", rate=1, repair=1)
    boiler = chain("boiler", "so<und", "burst", {("so<und", "burst"): 0.125, ("burst", "so<und"): 2})
    standby = spare(a, component("S", rate=1, switch=0.9), dormancy=0)
    rules = seq(a, b), mutex(f, b), crew("fitter", f, g), pdep(0.25, component("X", rate=1), b)
    picture = xml.dom.minidom.parseString(draw(build(gate("and", standby, b, f, g, boiler), *rules)))
    texts = {each.firstChild.data for each in picture.getElementsByTagName("text")}
    assert {
        "SEQ",
        "MUTEX",
        "PDEP",
        "Crew fitter",
        "X",
        "so<und",
        "burst",
        "0.125",
        "cold, switch 0.9",
    } <= texts


def test_a_formula_for_alike_units_and_one_fitter():
    alike = units("ABCD", rate="l", repair="m")
    (result,) = analyze(build(atleast(3, *alike), crew("fitter", *alike)), mttf=True).results
    assert (str(result.mttf), result.mttf.assurance) == ("(26·l² + 6·l·m + m²)/(24·l³)", "proved")
    assert result.steady_state.assurance == "proved"


def test_a_formula_is_not_one_negative_over_another():
    main, standby = component("A", rate="l", repair="m"), component("S", rate="l", repair="m", switch="q")
    (result,) = analyze(build(spare(main, standby, dormancy=0)), mttf=True).results
    assert str(result.mttf) == "(l·q + l + m)/((l + m − q·m)·l)"


def test_the_quantile_of_a_markov_part_is_proved():
    a, b, c = units("ABC", rate=1)
    (result,) = analyze(build(a & b | c, seq(a, b)), quantile=0.1).results
    with mpmath.workdps(40):
        exact = Fraction(
            str(mpmath.findroot(lambda x: (1 + x) * mpmath.exp(-2 * x) - mpmath.mpf("0.9"), 0.1))
        )
    found = result.quantile
    assert found.assurance == "proved" and found.lower <= exact <= found.upper < found.lower + Fraction(
        1, 10**14
    )
    assert [str(each.head) for each in found.theorem.hypotheses] == ["markov_process"]


def test_the_legend_names_each_variable():
    g, h = one_spare_for_two()
    legend = System(build(g & h)).leaves[0].part.legend
    assert "0: A is down" in legend and "built-in" not in legend
