"""`formal check`, `show` and `search`, as a user runs them."""

import json
import subprocess
import sys
from itertools import count

import pytest
from click.testing import CliRunner

import formal
from formal.cli import COMMANDS, main

HEADER = "from formal.tactics import *\ntheory = Theory('Mine')\nx = Var('x', REAL)\n"
GOOD = HEADER + "@theory.theorem(shows=x * x >= 0)\ndef square(proof):\n    'Quadrate sind ≥ 0.'\n"
_serial = count()


def run(*args):
    return CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


@pytest.fixture
def write(tmp_path):
    def write(source, encoding="utf-8"):
        path = tmp_path / f"mine_{next(_serial)}.py"
        path.write_bytes(source.encode(encoding))
        return path

    return write


def test_help_lists_every_command_and_loads_no_prover():
    program = (
        "import sys, formal.cli\ntry: formal.cli.main(['--help'])\n"
        "finally: print(sorted({'z3', 'sympy', 'rich', 'theories'} & set(sys.modules)))"
    )
    out = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert all(name in out for name in COMMANDS) and out.endswith("[]\n")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_takes_json(name):
    assert "--json" in run(name, "--help").stdout


def test_check_prints_mathematics_and_stable_keys():
    assert "P(NOT_FT_gate(A)) = 1 − P(A)" in run("check", "fta.table2.not").stdout
    (row,) = json.loads(run("check", "fta.thm1", "--json").stdout)["results"]
    assert {"id", "status", "statement", "axioms", "narrower", "seconds"} <= row.keys()
    assert (row["id"], row["status"], row["axioms"], row["narrower"]) == ("fta.thm1", "proved", [], None)


def test_a_prefix_selects_whole_parts_of_an_id():
    assert [each.id for each in formal.check("fta.lemma2")] == ["fta.lemma2.induction", "fta.lemma2.mcs"]


@pytest.mark.parametrize(
    ("args", "hint"),
    [
        (["check", "fta.thn1"], "fta.thm1"),
        (["show", "prob_spcae"], "prob_space"),
        (["chekc"], "check"),
        (["check", "ftaa"], "fta"),
    ],
)
def test_a_mistyped_name_gets_a_suggestion(args, hint):
    result = run(*args)
    assert result.exit_code == 2 and f"Did you mean {hint}" in result.stderr and not result.stdout


def test_show_has_the_erratum_the_counterexample_and_the_trust_report():
    out = run("show", "fta.thm4").stdout
    for part in ("refuted", "Ahmed", "Erratum E1", "Counterexample", "axioms: exp_add", "Solar_FT:"):
        assert part in out
    assert (
        json.loads(run("show", "OR_FT_gate", "--json").stdout)["definitions"][0]["statement"]
        == "OR_FT_gate(L) = ⋃L"
    )


def test_search():
    assert "bonferroni_lower_bound" in run("search", "BONFERRONI").stdout
    assert "Did you mean bonferroni" in run("search", "bonferoni").stdout
    assert json.loads(run("search", "[bold]", "--json").stdout) == {"results": []}


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("Bayes", "bayes_rule"),
        ("memoryless", "exponential_is_memoryless"),
        ("common cause", "prob_pair_with_common_cause"),
        ("total probability", "prob_total_of_two_cases"),
        ("TMR", "prob_triple_modular_redundancy"),
        ("bridge", "prob_bridge_of_indep"),
    ],
)
def test_search_knows_a_first_course(words, first):
    assert json.loads(run("search", words, "--json").stdout)["results"][0]["name"] == first


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_theory_file_is_checked_however_it_was_saved(write, encoding):
    result = run("check", write(GOOD.replace("\n", "\r\n"), encoding), "--json")
    assert [(row["id"], row["status"]) for row in json.loads(result.stdout)["results"]] == [
        ("square", "proved")
    ]


def test_what_a_theory_file_prints_does_not_spoil_the_json(write):
    result = run("check", write(GOOD + "    print('working')\nprint('loaded')\n"), "--json")
    assert json.loads(result.stdout)["results"][0]["status"] == "proved"


def test_added_axioms_are_reported_wherever_they_are_stated(write):
    path = write(
        HEADER + "from formal import kernel\n"
        "wish = theory.axiom('wish', shows=x > 0, source='none')\n"
        "kernel.axiom('unused_wish', FALSE)\n"
        "@theory.theorem(shows=x > 0)\ndef positive(proof):\n    proof.by(wish)\n"
        "@theory.theorem(shows=x > 1)\ndef larger(proof):\n    proof.by(kernel.axiom('late_wish', FALSE))\n"
    )
    report = json.loads(run("check", path, "--json").stdout)
    assert [row["added_axioms"] for row in report["results"]] == [["wish"], ["late_wish"]]
    assert (
        report["added_axioms"].items()
        >= {"wish": "x > 0", "unused_wish": "false", "late_wish": "false"}.items()
    )
    assert "Added axiom wish, not proved: x > 0" in run("check", path).stdout


def test_a_failed_proof_ends_with_status_1_and_its_goal(write):
    path = write(GOOD.replace(">= 0", "> 0"))
    result = run("check", path)
    assert result.exit_code == 1
    assert f"false in square ({path}:4)" in result.stderr and "x = 0" in result.stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def broken(:\n", ":1: "),
        (HEADER + "y = x + 0.5\n", ":4: 0.5 is not a term"),
        (HEADER + "undefined\n", ":4: NameError"),
        (HEADER + "raise SystemExit(0)\n", ":4: SystemExit"),
        (HEADER, "states no theorem"),
        ("\0", "null"),
    ],
)
def test_a_broken_file_ends_with_status_2_and_its_line(write, source, message):
    path = write(source)
    result = run("check", path)
    assert result.exit_code == 2 and path.name in result.stderr and message in result.stderr


def test_a_proof_that_exits_is_a_failed_proof(write):
    assert run("check", write(GOOD + "    raise SystemExit(0)\n")).exit_code == 1


def test_a_missing_file(tmp_path):
    result = run("check", tmp_path / "absent.py")
    assert result.exit_code == 2 and "No such file" in result.stderr


def test_a_false_statement_about_gates_is_shown_false(write):
    path = write(
        "from formal.tactics import Theory\nfrom theories.fault_trees import gates\n"
        "from theories.foundations.probability import A, B, is_event, p, prob, prob_space\n"
        "theory = Theory('Mine', uses=[gates.theory])\n"
        "@theory.theorem(given=[prob_space(p), is_event(A), is_event(B)],\n"
        "                shows=prob(p, gates.OR_FT_gate([A, B])) == prob(p, A) + prob(p, B))\n"
        "def adds_up(proof): pass\n"
    )
    result = run("check", path)
    assert result.exit_code == 1 and "The statement itself is false, at " in result.stderr
