"""Commands recall what earlier ones proved and say so; those that vouch for the library never do."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from formal import cache, notes
from theories.foundations.probability import prob_compl

ROOT = Path(__file__).parents[2]
MODEL = "toplevel T;\nT or A B;\nA lambda=0.5 dorm=1;\nB lambda=0.25 dorm=1;\n"
ANALYZE = ("-m", "formal", "analyze", "model.dft", "--time", "1", "--mttf", "--explain", "--json")
THEORY = """
from formal.tactics import *
x = Var("x", REAL)
theory = Theory("Mine")
wear = theory.definition("wear", [x], x + 1, "Wear.")

@theory.theorem(shows=wear(x) > x)
def wear_grows(proof):
    proof.by()
"""


def start(folder, *words, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "FORMAL_FRESH"}
    environment |= {"PYTHONPATH": str(ROOT), "FORMAL_CACHE_DIR": str(folder / "cache")} | variables
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *words], cwd=folder, env=environment, encoding="utf-8", **pipes)


def finish(process):
    output, errors = process.communicate()
    assert process.returncode == 0, errors
    return output


def run(folder, *words, **variables):
    return finish(start(folder, *words, **variables))


def formal(folder, *words, **variables):
    return json.loads(run(folder, "-m", "formal", *words, "--json", **variables))


def without(packages):
    """The words that start a command in which these packages cannot be imported."""
    barred = f"sys.modules.update(dict.fromkeys({packages.split()}))"
    return "-c", f"import sys, formal.kernel; {barred}; from formal.cli import main; main()"


def apart(analysis):
    """Whether each figure is recalled, and all the rest."""
    found = json.loads(analysis)
    return [each.pop("recalled") for each in found["explanation"]], found


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    """A folder whose store two commands filled at once, and what they printed."""
    folder = tmp_path_factory.mktemp("filled")
    (folder / "model.dft").write_text(MODEL)
    return folder, list(map(finish, [start(folder, *ANALYZE, FORMAL_FRESH=flag) for flag in "01"]))


def test_the_tests_prove_anew_in_a_folder_of_their_own():
    assert cache.cache_folder().name.startswith("formal-tests-") and not cache.may_recall()
    assert prob_compl.theorem and "recall" not in prob_compl.theorem.rests_on("rule")


def test_two_commands_fill_the_store_and_a_third_needs_no_solver(filled):
    folder, (first, fresh) = filled
    slow = "z3 sympy mpmath numpy scipy matplotlib jinja2 lark lxml rich"
    recalled, figures = apart(run(folder, *without(slow), *ANALYZE[2:]))
    assert recalled == [True, True] and figures == apart(first)[1]
    assert apart(fresh) == ([False, False], figures)
    assert {each.suffix for each in (folder / "cache").iterdir()} <= {".theorem", ".note"}


def test_a_kernel_that_only_recalls_imports_no_solver(tmp_path):
    code = "import sys, formal.tactics; print(sys.modules.keys() & {'z3', 'sympy', 'flint'})"
    assert run(tmp_path, "-c", code) == "set()\n"


def test_a_claim_says_whether_it_is_recalled(filled):
    claim = "prove", "P(~A) == 1 - P(A)"
    assert formal(filled[0], *claim)["recalled"] and not formal(filled[0], *claim, "--fresh")["recalled"]


def test_a_repeated_claim_needs_no_solver_and_proves_no_other(filled):
    words = "prove", "P(A & B) <= P(A) * c", "--assume", "c >= 1", "--json"
    first = json.loads(run(filled[0], "-m", "formal", *words))
    again = json.loads(run(filled[0], *without("z3 sympy numpy rich formal.models"), *words))
    assert first["status"] == "proved" and again == first | {"recalled": True}
    weaker = start(filled[0], "-m", "formal", *words[:3], "c >= 0", "--json")
    assert json.loads(weaker.communicate()[0])["status"] == "refuted"
    code = (
        "import formal; from formal.tactics.recalling import anew, is_recalled;"
        f"theorem = formal.prove({words[1]!r}, {words[3]!r}).theorem;"
        "print(theorem.rule, is_recalled(anew(theorem)))"
    )
    assert run(filled[0], "-c", code) == "recall False\n"


def test_show_gives_the_same_page_from_a_part_of_the_library(filled):
    folder = filled[0]
    fresh = formal(folder, "show", "fta.table2.not", "--fresh")
    for each in (folder / "cache").glob("*.note"):
        if b"prob_compl" in each.read_bytes() and each.stat().st_size < 2000:  # the outline
            each.write_bytes(each.read_bytes().replace(b"prob_compl", b"prob_wrong"))
    code = (
        "import formal, dataclasses, json, sys; page = dataclasses.asdict(formal.show('fta.table2.not'));"
        "print(json.dumps([page, 'theories.availability' in sys.modules, 'z3' in sys.modules]))"
    )
    assert fresh["theorems"][0]["outline"] and not fresh["theorems"][0]["recalled"]
    fresh["theorems"][0] |= {"recalled": True, "rules": sorted([*fresh["theorems"][0]["rules"], "recall"])}
    assert [json.loads(run(folder, "-c", code)) for _ in "12"] == [
        [fresh, False, True],
        [fresh, False, False],
    ]
    assert "recalled" in run(folder, "-m", "formal", "show", "fta.table2.not")


def test_show_finds_the_home_of_a_definition_that_was_made_early(filled):
    words = "show", "random_variable_time_plus"
    formal(filled[0], *words)  # the second loads only a part of the library
    homes = {each["name"]: each["theory"] for each in formal(filled[0], *words)["definitions"]}
    assert homes["time_plus"] == "theories.availability.cycles"


def test_a_second_search_loads_no_theory(filled):
    first = formal(filled[0], "search", "xor")["results"]
    code = (
        "import formal, dataclasses, json, sys; hits = list(map(dataclasses.asdict, formal.search('xor')));"
        "print(json.dumps([hits, 'theories.prelude' in sys.modules or 'flint' in sys.modules]))"
    )
    assert first and json.loads(run(filled[0], "-c", code)) == [first, False]


VOUCHING = """
import json, pathlib
import formal
from click.testing import CliRunner
from formal import kernel
from formal.cli import main
from formal.tactics import Exercise, derived, recalling
from formal.tools.library.auditing import audit
from theories.foundations.probability import prob_compl as lemma, theory

held = lemma.rule.prove()  # as a tactic would keep it
assert held.rule == "recall" and recalling.is_recalled(derived.reflexive(lemma.shows))
kernel.recall = None  # any further attempt fails
"""


@pytest.mark.parametrize(
    "work",
    [
        "assert formal.check('fta.table2.not')[0].status == 'proved'",
        "assert audit('prob_compl', quick=True).status == 'passed'",
        "assert Exercise('e', theory, shows=lemma.statement).mark(held)",
        "assert Exercise('e', theory, shows=lemma.statement).mark(lambda proof: proof.by(lemma))",
        "recalling.prove_all_recalled()",
    ],
    ids=["check", "audit", "mark a theorem", "mark a proof", "the book's first step"],
)
def test_what_was_recalled_earlier_is_proved_by_those_that_vouch(filled, work):
    run(filled[0], "-c", f"{VOUCHING}{work}\nassert not recalling.is_recalled(lemma.theorem)")


def test_an_export_has_every_step_after_a_recall(filled):
    work = "assert CliRunner().invoke(main, ['export', 'fta.table2.not', 'out', '--standard']).exit_code == 0"
    run(filled[0], "-c", VOUCHING + work)
    steps = json.loads((filled[0] / "out/manifest.json").read_text(encoding="utf-8"))["steps"]
    assert "recall" not in {each["rule"] for each in steps}
    assert "prob_compl" in {each.get("name") for each in steps}


def test_a_theory_of_ones_own_is_recalled_until_it_is_edited(tmp_path):
    def rule(source):
        (tmp_path / "mine.py").write_text(source)
        code = "import mine\ntry: print(mine.wear_grows.theorem.rule)\nexcept mine.ProofError: print('fails')"
        return run(tmp_path, "-B", "-c", code).strip()

    assert rule(THEORY) not in ("recall", "fails") and rule(THEORY) == "recall"
    assert rule(THEORY.replace("proof.by()", "proof.have(x > 0)")) == "fails"
    assert rule(THEORY.replace("x + 1", "x - 1")) == "fails"


def test_notes_go_with_the_source(tmp_path, monkeypatch):
    monkeypatch.setenv("FORMAL_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv("FORMAL_FRESH")
    monkeypatch.setattr(notes, "_sources", lambda: b"one")
    assert [notes.noted("it", lambda n=n: n) for n in (1, 2)] == [1, 1]
    monkeypatch.setattr(notes, "_sources", lambda: b"another")
    assert notes.noted("it", lambda: 3) == 3


def test_a_crowded_folder_loses_its_oldest_entries_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MOST_FILES", 4)
    names = ["thesis.note", "0" * 64, *(f"{age:064x}.theorem" for age in range(5))]
    for age, name in enumerate(names):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (age, age))
    cache.make_room(tmp_path)
    assert {each.name for each in tmp_path.iterdir()} == {*names[:2], *names[-2:]}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have other folders")
def test_the_default_folder_is_the_users(tmp_path, monkeypatch):
    monkeypatch.delenv("FORMAL_CACHE_DIR")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache.cache_folder() == tmp_path / "formal"


def test_a_claim_is_read_alike_by_the_tables_from_the_disk(tmp_path):
    code = (
        "from formal.tools.claims.language.grammar import column, parse, ClaimError;"
        "tree = parse('not -x**2 <= P(A | ~B) and y'); print(tree, column(tree.children[0]))\n"
        "try: parse('x + * 1')\nexcept ClaimError as error: print(error)"
    )
    first = run(tmp_path, "-c", code)
    built_no_more = "import lark; lark.Lark.__init__ = None;"
    assert "Token('NAME', 'B')" in first and run(tmp_path, "-c", built_no_more + code) == first


SPARED = "toplevel T;\nT or A G;\nG wsp M S;\nA lambda={} dorm=1;\nM lambda=2 dorm=1;\nS lambda=3 dorm=0.5;\n"
#: What only proofs, other formats or other measures need.
UNNEEDED = """
    sympy numpy tomllib rich.text theories.independence.dynkin theories.foundations.lebesgue
    theories.foundations.calculus.limits theories.foundations.calculus.integrals theories.markov
    theories.foundations.countable theories.foundations.calculus.sums theories.lifetimes theories.availability
    theories.dynamic_diagrams.slopes theories.dynamic_diagrams.reliability formal.models.builder
    formal.models.overrides formal.circuits.cut_sets formal.circuits.truncation formal.tools.reports.explain
"""


def test_a_repeated_command_does_without_the_heavy_modules(filled):
    folder, words = filled[0], ("analyze", "spared.dft", "--time", "1", "--mttf")
    (folder / "spared.dft").write_text(SPARED.format("0.7"))
    first = run(folder, *without("sympy"), *words)
    assert first.count("proved") == 3 and run(folder, *without(f"z3 {UNNEEDED}"), *words) == first
    (folder / "spared.dft").write_text(SPARED.format("0.000123"))
    assert run(folder, *without(UNNEEDED), *words).count("proved") == 3


DERIVING = """
from formal import kernel as k
from formal.tactics import recalling
from theories.independence.tactics import Independence, independence_of
from theories.prelude import A, B, C, indep, p

claim = indep(p, A | C, B)
found = Independence(k.assume(independence_of([A, B, C]))).prove(claim)
again = recalling.anew(found)
assert found.conclusion is again.conclusion is claim and not recalling.is_recalled(again)
print(found, again.hypotheses == found.hypotheses, bool(recalling.derived_again()))
try:
    Independence(k.assume(independence_of([A, B]))).prove(claim)
except k.KernelError as error:
    print(error)
"""


def test_a_kept_derivation_needs_its_own_premises_and_can_be_proved_anew(filled):
    first, second = (run(filled[0], "-c", DERIVING) for _ in range(2))
    assert first.startswith("independent([A, B, C]), prob_space(p) ⊢ indep(A ∪ C, B) True False\n")
    assert second == first.replace("False", "True") and "C is not in the line" in second


def test_a_command_that_leaves_quickly_keeps_its_output_and_status(filled):
    process = start(filled[0], "-m", "formal", "prove", "x + 1 < x")
    assert process.communicate()[0].startswith("refuted") and process.returncode == 1


@pytest.mark.parametrize("mode", [0o700, 0o777], ids=["an empty folder", "one that is passed over"])
def test_a_first_claim_or_search_that_shares_its_work(tmp_path, mode):
    for words in (("prove", "x * x >= 0"), ("search", "erlang", "series")):
        (folder := tmp_path / words[0]).mkdir()
        folder.chmod(mode)
        first = finish(start(tmp_path, "-m", "formal", *words, FORMAL_CACHE_DIR=str(folder)))
        assert any(folder.glob("*.note")) == (mode == 0o700)
        assert first.startswith("proved") or first == run(tmp_path, "-m", "formal", *words, "--fresh")
