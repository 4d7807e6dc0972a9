"""An outline reads in the order of a textbook's proof, whatever the order of its script."""

from formal.tactics import INT, REAL, Theory, Var
from theories.foundations import lists
from theories.foundations.lists import Q, length

x, n = Var("x", REAL), Var("n", INT)


def outline(script, **statement):
    lemma = Theory("Outlines", uses=[lists.theory]).theorem(**statement)(script)
    assert lemma.theorem
    return ["  " * step.depth + f"{step.verb} {step.claim}" for step in lemma.record.steps]


def test_each_case_has_its_heading_and_its_own_steps():
    def script(proof):
        _, other = proof.cases(x > 0)
        other.have(x <= 0)

    assert outline(script, shows=x * x >= 0) == [
        "split into cases x > 0 ∨ ¬(x > 0)",
        "  case x > 0",
        "    conclude x² ≥ 0",
        "  case ¬(x > 0)",
        "    have x ≤ 0",
        "    conclude x² ≥ 0",
    ]


def test_an_induction_names_its_base_and_step_and_no_serial_number_shows():
    lines = outline(lambda proof: proof.by_induction(Q), shows=length(Q) > -1)
    assert lines[1::2] == ["  base case: |[]| > −1", "  step: |h :: Q| > −1"]
    assert all(line.startswith("    which follows") for line in lines[2::2])
    lines = outline(lambda proof: proof.by_induction(n), given=[n >= 0], shows=n * n >= n)
    assert [line.split(":")[0] for line in lines[1::2]] == ["  base case", "  step"]
