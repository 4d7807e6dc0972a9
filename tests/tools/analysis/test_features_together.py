"""Features where they meet: a value or a caution that holds for each alone is not lost between them."""

import json
import math

import pytest
from click.testing import CliRunner

from formal.cli import main
from formal.models import ModelError, build, common_cause, component, loads, override, spare
from formal.tools.claims.equivalence import equiv
from theories.analysis import analyze

GROUP = '[common_causes.pumps]\nmembers = ["a", "b"]\nbeta = 0.1\n'
TESTED = '"a..b" = { rate = 1e-4, test_interval = 500 }'
TREE = '[event_trees.leak]\nevents = ["a", "b"]\nsequences.bad = "NO NO"\n'


def text(top, components, more=""):
    return f'version = 1\ntime = 1000\ntop = "{top}"\n[components]\n{components}\n{more}'


@pytest.fixture
def run(tmp_path):
    def invoke(model, *arguments):
        (path := tmp_path / "model.toml").write_text(model)
        return CliRunner().invoke(main, [*arguments, str(path)])

    return invoke


@pytest.mark.parametrize("dormancy", [0, 0.5])
def test_the_events_of_a_group_wait_as_its_members_do(dormancy):
    parts = f'x = {{ rate = 1e-3 }}\n"a..b" = {{ rate = 1e-3, dormancy = {dormancy} }}'
    written = loads(text("wsp(x, and(a, b))", parts, GROUP))
    x, a, b = (component(name, rate=1e-3) for name in "xab")
    built = build(spare(x, a & b, dormancy=dormancy), common_cause("pumps", a, b, beta=0.1), time=1000)
    # The pair has R = 2·exp(−t) − exp(−1.9·t), in thousands of hours, and ages at the dormancy until x fails.
    expected = 1000 * (1 + 2 / (1 + dormancy) - 1 / 1.9 / (1 + 1.9 * dormancy))
    for model in (written, built):
        assert float(analyze(model, mttf=True).results[0].mttf) == pytest.approx(expected, rel=1e-13)
    assert not written.notes


@pytest.mark.parametrize(
    ("values", "more", "message"),
    [
        (", switch = 0.5", "", "b has a switch"),
        (", dormancy = 0.5", "", "differ in dormancy"),
        ("", '[crews.fitter]\nmembers = ["a", "b"]', "how a crew repairs a common failure"),
    ],
)
def test_what_a_group_cannot_keep_is_refused(values, more, message):
    parts = f"a = {{ rate = 1, repair = 1 }}\nb = {{ rate = 1, repair = 1{values} }}"
    with pytest.raises(ModelError, match=message):
        loads(text("and(a, b)", parts, GROUP + more))


def test_a_member_given_by_its_mttf_is_not_set_as_a_rate():
    model = loads(text("and(a, b)", '"a..b" = { mttf = 1000 }', GROUP))
    with pytest.raises(ModelError, match=r"a\.mttf or a\.rate"):
        override(model, ["a..b=2000"])
    assert override(model, ["pumps.mttf=2000"]) == override(model, ["pumps.rate=0.0005"])
    with pytest.raises(ModelError, match=r"are pumps\.beta, pumps\.rate"):
        override(model, ["pumps=0.2"])


def test_the_order_of_a_groups_members_makes_no_difference():
    model = text("and(a, b)", '"a..b" = { rate = 1 }', GROUP)
    other = model.replace('"a", "b"', '"b", "a"')
    assert equiv(loads(model), loads(other)).status == "proved"
    assert equiv(loads(model), loads(other.replace("and(", "or("))).status == "refuted"
    changed = equiv(loads(model), loads(other.replace("0.1", "0.2")))
    assert "[a b]" in [each.component for each in changed.rate_differences]


def test_a_spare_that_is_asked_about_alone_still_waits():
    failure = analyze(loads(text("csp(a, b)", '"a..b" = { rate = 1e-3 }')), top="b").results[0].failure
    assert float(failure) == pytest.approx(1 - 2 / math.e, rel=1e-13)


def test_outcomes_at_the_instant_of_a_test_come_with_a_note(run):
    model, note = text("a", TESTED, TREE), "has just been mended"
    for form in ([], ["--csv"]):
        assert note in run(model, "analyze", "--top", "leak", *form).stdout
    (row,) = json.loads(run(model, "analyze", "--json").stdout)["sequences"]
    assert note in row["notes"][0]
    assert note not in run(model, "analyze", "--time", "900", "--top", "leak").stdout


def test_a_note_keeps_the_spelling_of_a_name(run):
    assert "Since a is mended" in run(text("and(a, b)", TESTED), "analyze").stdout


def test_availability_after_a_test_is_not_proved_as_reliability(run):
    result = run(text("and(a, b)", TESTED), "prove", "R(1000) == 1", "--model")
    assert result.exit_code == 2
    assert "availability A(t)" in " ".join(result.stderr.split())


def test_a_measure_that_is_left_out_is_named():
    model = loads(text("or(a, b)", "a = { rate = 1e-3 }\nb = { rate = 1e-3, mttr = 10 }"))
    (result,) = analyze(model, frequency=True).results
    assert result.mtbf is None
    assert any(note.startswith("no MTBF") for note in result.notes)


@pytest.mark.parametrize("more", ["", '[crews.fitter]\nmembers = ["d"]'], ids=["as gates", "as a coupling"])
def test_a_dependent_that_is_asked_about_alone_still_has_its_trigger(run, more):
    parts = '"a..c" = { rate = 1e-3 }\nd = { rate = 1, repair = 1 }'
    model = text("and(a, b, d)", parts, f'[dependencies]\nc = ["b"]\n{more}')
    failure = analyze(loads(model), top="b", overrides=["c=2e-3"]).results[0].failure
    assert float(failure) == pytest.approx(1 - math.exp(-3), rel=1e-13)
    assert run(model, "prove", "F(1000) < 0.7", "--top", "b", "--model").exit_code == 1
    assert run(model, "simplify", "--top", "b").exit_code == 0


def test_a_dependent_spare_is_not_analysed_without_its_trigger():
    model = loads(text("csp(a, b)", '"a..c" = { rate = 1e-3 }', '[dependencies]\nc = ["b"]'))
    with pytest.raises(ModelError, match="ask about its spare gate"):
        analyze(model, top="b")


def test_a_spare_that_is_compared_alone_shows_its_dormancy():
    cold, hot = (loads(text(top, '"a..b" = { rate = 1 }')) for top in ("csp(a, b)", "and(a, b)"))
    assert [each.component for each in equiv(cold, hot, "b").rate_differences] == ["b"]


def test_a_normal_form_keeps_the_parameters_in_use(run):
    written = run(
        text("and(a, b)", '"a..b" = { rate = 1e-3 }', GROUP), "simplify", "--form", "cut-sets"
    ).stdout
    model = override(loads(written[written.index("version = 1") :]), ["pumps.beta=1"])
    assert float(analyze(model).results[0].failure) == pytest.approx(1 - 1 / math.e, rel=1e-13)
