"""What Jupyter shows, as IPython's own formatter makes it."""

import pytest
from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from lxml import html
from traitlets.config import Config

import formal
from formal.kernel import assume, axiom
from formal.models import build, component
from formal.tactics import REAL, Exercise, ProofError, Theory, Var, exp
from theories.fault_trees import gates

x, ODD = Var("x", REAL), '<b>&"x'


def bundle(value):
    return DisplayFormatter().format(value)[0]


def shown(value):
    """The cell's markup, and its words."""
    cell = html.fromstring(bundle(value)["text/html"])
    cell.find("style").drop_tree()
    return cell, " ".join(cell.text_content().split())


def test_terms_and_theorems_are_mathematics():
    assert bundle(exp(x) / 2)["text/latex"] == r"$\displaystyle \frac{{e}^{x}}{2}$"
    assert shown(exp(x) / 2)[0].xpath("//mfrac/msup")
    assert bundle(assume(x > 1))["text/latex"] == r"$\displaystyle x>1 \vdash x>1$"
    assert shown(assume(x > 1))[1] == "x>1 ⊢x>1"
    assert "rests on the axioms shown_in_a_cell" in shown(axiom("shown_in_a_cell", x == x))[1]


def test_a_lemma_is_called_proved_only_once_it_is():
    theory = Theory("Cell")
    true = theory.theorem(given=[x > 1], shows=x * x > 1, name="square")(lambda proof: None)
    false = theory.theorem(shows=x * x > 1, name="wrong")(lambda proof: None)
    assert "square stated" in shown(true)[1] and not true.is_proved
    assert true.theorem and shown(true)[1] == "square proved ifx>1 thenx2>1"
    with pytest.raises(ProofError):
        _ = false.theorem
    assert "wrong stated" in shown(theory)[1]


def test_a_defined_constant_shows_its_definition_and_any_other_its_name():
    assert "OR_FT_gate(L)=⋃L" in shown(gates.OR_FT_gate)[1]
    assert bundle(exp) == {"text/plain": "exp"}


def test_a_goal_and_its_counterexample():
    proof = Theory("Cell").start(x * x > x, given=[x >= 1])
    assert shown(proof)[1] == "knownx≥1 goalx<x2 The goal is open."
    with pytest.raises(ProofError) as caught:
        proof.by()
    assert shown(caught.value)[1] == "false The goal has a counterexample. knownx≥1 goalx<x2 atx = 1"


def test_a_failed_step_in_a_cell_shows_the_goal_and_no_traceback(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell.instance(
        config=Config({"HistoryManager": {"enabled": False}}), user_ns={"proof": Theory("Cell").start(x > 0)}
    )
    try:
        with capture_output() as output:
            result = shell.run_cell("proof.by()")
    finally:
        shell.restore_sys_module_state()
        InteractiveShell.clear_instance()
    assert isinstance(result.error_in_exec, ProofError) and "<math" in output.outputs[0].data["text/html"]
    assert output.stdout.strip() == "ProofError: false: the goal has a counterexample"


def test_models_are_pictures_and_results_are_tables():
    model = build(component(ODD, rate=0.001) & component("B", rate=0.002))
    assert bundle(model)["image/svg+xml"].startswith("<svg")
    analysis = formal.analyze(model, [100, 200], cut_sets=True, importance=True, formula=True)
    cell, words = shown(analysis)
    assert "0.0172500495677764" in words and len(cell.xpath("//table")) == 5
    assert ODD in cell.xpath("//td/text()") and ODD in cell.xpath("//mtext/text()")
    result = analysis.results[0]
    assert shown(result.failure)[1].startswith("0.0172500495677764 proved")
    assert "proved" in shown(result.cut_sets)[1] and "proved" in shown(result.formula)[1]
    assert "Top event" not in shown(result)[1] and "Failure probability" in shown(result)[1]


def test_verdicts_and_counterexamples():
    cell, words = shown(formal.prove("P(A | B) == P(A) + P(B) - P(A)*P(B)"))
    assert cell.xpath("//th/text()") == ["outcome", "A", "B", "probability"]
    assert words.startswith("refuted") and "if you assume indep(A, B)" in words
    assert shown(formal.prove("X + Y == Y + X"))[1].startswith("proved X + Y = Y + X ⊢")
    cell, _ = shown(formal.prove("after(X, Y) == X").counterexample)
    assert sorted(cell.xpath("//td[1]/text()")) == ["X", "Y"]
    cell, _ = shown(formal.prove("A & B == A").counterexample)
    assert cell.xpath("//td/text()") == ["1", "yes", "no"]


def test_the_other_commands_results():
    a, b = component("A"), component(ODD)
    assert shown(formal.equiv(build(a & b), build(a | b)))[1].startswith("refuted")
    assert shown(formal.equiv(build(a & b), build(b & a)))[0].xpath("//details//math")
    assert "or_absorb" in shown(formal.simplify("X + X * Y"))[1]
    assert "fta.table2.not proved" in " ".join(shown(formal.check("fta.table2.not"))[0].xpath("//td//text()"))
    assert "prob_xor_gate_of_indep" in shown(formal.search("xor", "fta"))[1]
    cell, words = shown(formal.show("fta.table2.not"))
    assert "W. Ahmed" in words and "by prob_compl" in words and cell.xpath("//details//math")


def test_an_exercise_and_its_mark():
    exercise = Exercise("positive", Theory("Cell"), shows=x > 0, doc="Try.")
    assert shown(exercise)[1] == "positive exercise Try. alwaysx>0"
    assert shown(exercise.mark(lambda proof: None))[1].startswith("positive failed false")


def test_a_verdict_has_greek_letters_unless_two_names_would_then_look_alike():
    cell, words = shown(formal.prove("lam < mu"))
    assert words.startswith("refuted λ < μ") and sorted(cell.xpath("//td[1]/text()")) == ["λ", "μ"]
    assert shown(formal.prove("lam < λ"))[1].startswith("refuted lam < λ")
