"""An answer supplies the proof, and can change nothing else."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from formal import kernel
from formal.cli import main
from formal.tactics import REAL, Exercise, Theory, Var, exp
from theories import exercises
from theories.foundations import exponential

x = Var("x", REAL)
cube = Exercise("cube", Theory("Sheet"), given=[x > 2], shows=x**3 > 8)
untrue = Exercise("untrue", Theory("Sheet"), given=[x > 2], shows=x > 3)


def change_the_goal(proof):
    proof.goal = x > 1


def change_the_goal_and_keep_the_way_back(proof):
    proof.reduce(x > 1, lambda theorem: theorem)


def assume_it(proof):
    proof.know(kernel.assume(x > 3))


def add_an_axiom(proof):
    proof.by(kernel.axiom("student_s_wish", x > 3))


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (lambda proof: None, "the goal has a counterexample"),
        (change_the_goal, "it proves another statement: x > 2 ⟹ x > 1"),
        (change_the_goal_and_keep_the_way_back, "it proves another statement"),
        (assume_it, "it assumes what is not given: x > 3"),
        (add_an_axiom, "axioms that the exercise does not allow: student_s_wish"),
        (kernel.assume(untrue.statement), "it assumes what is not given"),
        (kernel.solve(x == x), "it proves another statement"),
    ],
)
def test_no_answer_passes_a_false_exercise(answer, reason):
    mark = untrue.mark(answer)
    assert not mark and mark.status == "failed" and reason in mark.reason


def test_a_script_or_a_finished_proof_passes():
    assert cube.mark(lambda proof: proof.by()) and cube.mark(cube.start().qed())


def test_only_the_axioms_beneath_the_exercise_when_it_was_set_are_allowed():
    theory = Theory("Sheet", uses=[exponential.theory])
    positive = Exercise("positive", theory, shows=exp(x) > 0)
    assert positive.mark(lambda proof: proof.by(exponential.exp_pos))
    assert not positive.mark(theory.axiom("added_to_the_sheet_later", shows=exp(x) > 0, source="").theorem)


def test_the_shipped_exercises_take_some_proving():
    shipped = [each for each in vars(exercises).values() if isinstance(each, Exercise)]
    assert len(shipped) == 4 and not any(each.mark(lambda proof: None) for each in shipped)


@pytest.fixture
def mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(answers, *options):
        Path("handed_in.py").write_text(answers)
        return CliRunner().invoke(main, ["mark", "handed_in.py", *options])

    return run


def test_the_command_marks_each_answer_on_its_own(mark):
    done = mark(
        "from formal.tactics import TRUE, Theory\n"
        "from theories.foundations.numbers import n\n"
        "print('a stray line')\n"
        "@Theory('Mine').theorem(shows=TRUE)\n"
        "def both_fail(proof): pass\n"
        "def long_series(proof): proof.by_induction(n)\n"
        "def weakest_inputs(proof): pass\n"
        "def all_fail(proof): raise SystemExit(0)\n",
        "--json",
    )
    marks = json.loads(done.stdout)["marks"]
    assert done.exit_code == 1 and [each["status"] for each in marks] == [
        "failed",
        "passed",
        "missing",
        "failed",
    ]
    assert "another statement" in marks[0]["reason"] and "weakest_inputs" in marks[2]["reason"]
    assert "handed_in.py:8" in marks[3]["reason"]


def test_a_file_that_cannot_be_used_is_bad_input(mark):
    for done, message in [
        (mark("def both_fail(proof)\n"), "handed_in.py:1"),
        (mark("", "--sheet", "handed_in.py"), "it sets no exercise"),
        (mark("", "--sheet", "absent.py"), "absent.py: No such file"),
    ]:
        assert done.exit_code == 2 and message in done.stderr
