"""`formal audit` and `formal export`, as a user runs them."""

import json
import subprocess
import sys
from contextlib import closing

import pytest
import z3
from click.testing import CliRunner

from formal.audit.replay import Replayed
from formal.audit.second_solver import SecondSolver
from formal.cli import main

HEADER = "from formal.tactics import *\ntheory = Theory('Mine')\nx = Var('x', REAL)\n"


def run(*args):
    return CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


def theory_file(folder, *statements, header=HEADER):
    theorems = [
        f"@theory.theorem({each})\ndef claim_{n}(proof):\n    pass\n" for n, each in enumerate(statements)
    ]
    (path := folder / "mine.py").write_text(header + "".join(theorems), encoding="utf-8")
    return path


def test_a_sound_file_passes_with_a_replay(tmp_path):
    pytest.importorskip("cvc5")
    done = run(
        "audit", theory_file(tmp_path, "given=[x > 1], shows=x < x * x"), "--replay", "--json", "--jobs", 1
    )
    report = json.loads(done.stdout)
    assert (done.exit_code, report["status"], report["results"][0]["status"]) == (0, "passed", "instance")
    assert report["replay"]["confirmed"] == 1 and report["mutants"][0]["false"] > 0


def test_a_vacuous_theorem_and_a_false_one_fail(tmp_path):
    path = theory_file(tmp_path, "given=[x > 1, x < 0], shows=x == 7", "shows=x < x * x")
    done = run("audit", path, "--jobs", 1)
    assert done.exit_code == 1 and "The audit failed." in done.stdout
    assert "claim_0 is vacuous" in done.stderr and "claim_1 is false at x = " in done.stderr


def test_added_axioms_are_tested_and_a_false_one_makes_variants_provable(tmp_path):
    """In a process of its own, since an axiom cannot be taken back."""
    axioms = (
        "from formal.kernel import primitive\n"
        "wrong = theory.axiom('wrong', shows=x < x * x, source='none')\n"
        "theory.axiom('unknown', shows=primitive('gamma', REAL, REAL)(x) > 0, source='none')\n"
        "@theory.theorem(given=[x > 1], shows=x < x * x)\ndef grows(proof):\n    proof.by(wrong())\n"
    )
    command = [
        sys.executable,
        "-m",
        "formal",
        "audit",
        theory_file(tmp_path, header=HEADER + axioms),
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    report = json.loads(done.stdout)
    assert done.returncode == 1
    assert {each["name"]: each["status"] for each in report["axioms"]} == {
        "wrong": "false",
        "unknown": "untested",
    }
    assert "x > 1 dropped, it is proved, yet false" in done.stderr


@pytest.mark.parametrize(("verdict", "status"), [("contradicted", 1), ("undecided", 3)])
def test_a_replay_that_does_not_confirm_sets_the_status(tmp_path, monkeypatch, verdict, status):
    pytest.importorskip("cvc5")
    monkeypatch.setattr("formal.tools.library.auditing.replay", lambda *_: Replayed(verdict, "as exported"))
    done = run("audit", theory_file(tmp_path, "shows=x * x >= 0"), "--replay", "--jobs", 1)
    assert done.exit_code == status and f"1 {verdict}" in done.stdout


def test_a_replay_without_cvc5_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "cvc5", None)
    done = run("audit", "fta.thm1", "--replay")
    assert done.exit_code == 2 and "formal-dependability[audit]" in done.stderr


@pytest.mark.parametrize(
    "command", [["audit", "fta.thm99"], ["export", "fta.thm99", "out"], ["audit", "none.py"]]
)
def test_bad_input(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(*command)
    assert done.exit_code == 2 and done.stderr.startswith("error: ") and not list(tmp_path.iterdir())


def contents(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


def test_an_export_has_a_file_for_each_solver_step_and_lists_all_the_others(tmp_path):
    assert run("export", "exp_pos", tmp_path / "new" / "out", "--standard").exit_code == 0
    files = contents(tmp_path / "new" / "out")
    manifest = json.loads(files.pop("manifest.json"))
    steps = manifest["steps"]
    assert {each["file"] for each in steps if each["rule"] == "solver"} == files.keys()
    assert {each["name"] for each in steps if each["rule"] == "axiom"} == {"exp_add", "one_add_le_exp"}
    assert all(premise < each["step"] for each in steps for premise in each["premises"])
    assert manifest["theorems"] == [{"name": "exp_pos", "step": len(steps)}]
    for script in files.values():
        solver = z3.Solver(ctx=z3.Context())
        solver.from_string(script.decode())
        assert solver.check() == z3.unsat


def test_cvc5_confirms_each_file_as_it_is_written_even_where_the_standard_form_is_too_hard(tmp_path):
    pytest.importorskip("cvc5")
    assert "as written" in run("export", "fta.thm3", tmp_path).stdout
    forms = json.loads((tmp_path / "manifest.json").read_bytes())["forms"]
    assert {each["cvc5"] for each in forms.values()} == {"confirmed"}
    with closing(SecondSolver()) as solver:
        assert {solver.check((tmp_path / name).read_text(), {}, 10) for name in forms} == {"unsat"}


def test_an_export_fails_if_cvc5_contradicts_a_step(tmp_path, monkeypatch):
    pytest.importorskip("cvc5")
    monkeypatch.setattr(SecondSolver, "check", lambda *_: "sat")
    done = run("export", "exp_zero", tmp_path)
    assert done.exit_code == 1 and "obligation-0001.smt2" in done.stderr
    assert run("export", "exp_zero", tmp_path, "--standard").exit_code == 0


def test_an_export_without_cvc5_says_that_nothing_was_replayed(tmp_path, monkeypatch):
    monkeypatch.setattr("formal.cli.export.is_installed", lambda: False)
    assert "none has been replayed" in run("export", "exp_zero", tmp_path).stdout
    forms = json.loads((tmp_path / "manifest.json").read_bytes())["forms"]
    assert {(each["cvc5"], each["standard"]) for each in forms.values()} == {("not asked", True)}


def test_an_export_replaces_an_earlier_one_and_nothing_else(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    assert run("export", "exp_pos", tmp_path).exit_code == 0
    (tmp_path / "obligation-0003.smt2").write_text("; edited")
    assert run("export", "exp_zero", tmp_path).exit_code == 0
    files = contents(tmp_path)
    assert (files.pop("notes.txt"), files.pop("obligation-0003.smt2")) == (b"mine", b"; edited")
    assert files.keys() == {"manifest.json", *json.loads(files["manifest.json"])["files"]}


@pytest.mark.parametrize("name", ["manifest.json", "obligation-0001.smt2"])
@pytest.mark.parametrize("earlier", [False, True])
def test_an_export_writes_nothing_if_a_users_file_is_in_the_way(tmp_path, name, earlier):
    if earlier:
        run("export", "exp_zero", tmp_path)
    with (tmp_path / name).open("a") as file:
        file.write("\n")
    before = contents(tmp_path)
    done = run("export", "exp_pos", tmp_path)
    assert done.exit_code == 2 and name in done.stderr and contents(tmp_path) == before


def test_nothing_is_exported_of_a_theorem_that_is_not_proved(tmp_path):
    done = run("export", theory_file(tmp_path, "shows=x < x * x"), tmp_path / "out")
    assert done.exit_code == 1 and not (tmp_path / "out").exists()
