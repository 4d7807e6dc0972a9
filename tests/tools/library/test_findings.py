"""Axioms, instances and variants: what the audit must pass, and what it must catch."""

import os
from random import Random

import pytest

from formal import kernel as k
from formal.audit.findings import find_instance, try_axiom
from formal.audit.mutation import conclusion_variants, hypothesis_variants, try_variants
from formal.audit.search import Statement
from formal.tactics import REAL, And, Exists, ForAll, Implies, Lemma, Theory, Vars, exp, ln, real
from formal.tools.library.counterexamples import counterexample
from formal.tools.library.index import library
from formal.tools.library.instances.recipes import AS_PRINTED, WITHOUT_INSTANCE
from formal.tools.library.instances.vocabulary import VOCABULARY
from theories.foundations import axioms
from theories.foundations.calculus.definitions import G, antiderivative, f
from theories.foundations.event_lists import L, all_events, list_prob, union_list
from theories.foundations.independence import indep
from theories.foundations.lists import length, list_sum
from theories.foundations.probability import NOTHING, A, B, is_event, p, prob, prob_space

a, b, x, y = Vars("a b x y", REAL)
TWO_EVENTS = [prob_space(p), is_event(A), is_event(B)]


def without(axiom, index):
    """Under the axiom's name, so that its recipe applies."""
    return Statement(axiom.name, (*axiom.given[:index], *axiom.given[index + 1 :]), axiom.shows)


def verdict(given, shows):
    return find_instance(Statement.of("mine", Implies(given, shows)), VOCABULARY)[0]


def test_every_name_in_the_vocabulary_is_the_librarys():
    tables = [
        VOCABULARY.shortcuts,
        VOCABULARY.solvers,
        VOCABULARY.wishes,
        VOCABULARY.recipes,
        VOCABULARY.probabilities,
    ]
    names = {name for table in (*tables, WITHOUT_INSTANCE, AS_PRINTED.values()) for name in table}
    assert names <= library().entries.keys() and AS_PRINTED.keys() <= library().results.keys()


@pytest.mark.parametrize("name", [each.name for each in axioms.theory.lemmas])
def test_each_axiom_and_basic_theorem_passes_on_cases_that_meet_its_hypotheses(name):
    statement = Statement.of(name, library().entries[name].statement)
    report = try_axiom(statement, VOCABULARY, 0, 16)
    assert (report.status, report.skipped) == ("passed", 0) and report.met >= 3


_at_the_middle = G(b) - G(a) == f((a + b) / 2) * (b - a)
_any_slope = Exists(x, And(a < x, x < b, G(b) - G(a) == f(x) * (b + a)))


@pytest.mark.parametrize(
    "statement",
    [
        Statement.of("sum", exp(x + y) == exp(x) + exp(y)),
        Statement.of("strict", 1 + x < exp(x)),
        Statement.of("at zero", Implies(x >= 0, exp(ln(x)) == x)),
        Statement.of("middle", Implies([a < b, antiderivative(G, f, a, b)], _at_the_middle)),
        Statement.of("slope", Implies([a < b, antiderivative(G, f, a, b)], _any_slope)),
        Statement("closed", (a <= b, axioms.mean_value.given[1]), axioms.mean_value.shows),
        without(axioms.exp_ln, 0),
        without(axioms.lebesgue_indicator, 0),
        without(axioms.lebesgue_indicator, 1),
        without(axioms.lebesgue_linear, 5),
        without(axioms.lebesgue_monotone, 4),
        without(axioms.lebesgue_monotone, 5),
        without(axioms.lebesgue_monotone_convergence, 4),
    ],
    ids=lambda each: each.name,
)
def test_a_false_variant_of_an_axiom_is_caught(statement):
    assert try_axiom(statement, VOCABULARY, 0, 120).status == "false"


@pytest.mark.parametrize(
    "statement",
    [
        Statement.of("meaningless", k.primitive("audit_test_gamma", REAL, REAL)(x) > 0),
        Statement.of("never applies", Implies(x * x < 0, x == 1)),
        without(axioms.monotone_bounded_converges, 0),
    ],
    ids=lambda each: each.name,
)
def test_an_axiom_that_cannot_be_tested_does_not_pass(statement):
    assert try_axiom(statement, VOCABULARY, 0, 24).status == "untested"


@pytest.mark.parametrize(
    ("given", "shows", "status"),
    [
        ([x > 1000, y == -x], y < 0, "instance"),
        (
            [*TWO_EVENTS, prob(p, A) == real("0.01"), prob(p, B) < real("0.001")],
            prob(p, A & B) < 1,
            "instance",
        ),
        ([x > 1, x < 0], x == 7, "vacuous"),
        ([exp(x) < 0], x == 7, "unmet"),
        ([*TWO_EVENTS, A & B == NOTHING, indep(p, A, B)], prob(p, A) * prob(p, B) == 0, "degenerate"),
        ([prob_space(p), length(L) < 2], prob(p, union_list(L)) == list_sum(list_prob(p, L)), "degenerate"),
        (TWO_EVENTS, prob(p, A | B) == prob(p, A) + prob(p, B), "false"),
    ],
)
def test_vacuity(given, shows, status):
    assert verdict(given, shows).status == status


def test_a_hypothesis_cannot_hide_in_the_conclusion():
    assert verdict([], ForAll(x, Implies(x > 1, Implies(x < 0, x == 7)))).status == "vacuous"


@pytest.mark.parametrize(
    "id", ["fta.thm4", "drbd.thm3.5", "drbd.table6.12", "ccd.thm25", "avail.thm2", "life.thm3", "life.thm5"]
)
def test_a_result_of_each_kind_has_an_instance(id):
    for lemma in library().results[id].obligations:
        assert find_instance(Statement.of(lemma.name, lemma.statement), VOCABULARY)[0].status == "instance"


@pytest.mark.parametrize(("id", "status"), [("ccd.thm25", "degenerate"), ("avail.thm8", "unmet")])
def test_a_printed_form_is_flagged(id, status):
    lemma = library().entries[AS_PRINTED[id]]
    count = 2 if id == "avail.thm8" else 48
    assert (
        find_instance(Statement.of(lemma.name, lemma.statement), VOCABULARY, count=count)[0].status == status
    )


def test_a_false_theorem_gets_a_certain_counterexample_and_a_true_one_none():
    total, bound = prob(p, union_list(L)), list_sum(list_prob(p, L))
    state = Theory("Mine").theorem
    found = counterexample(state(given=[prob_space(p), all_events(p, L)], shows=total == bound)(print))
    assert found.is_certain and set(found.values) == {"p", "L"}
    assert counterexample(state(given=[prob_space(p), all_events(p, L)], shows=total <= bound)(print)) is None


def test_a_counterexample_is_sought_beside_the_statements_own_numbers():
    assert counterexample(Theory("Mine").theorem(shows=x < 5000)(print)).values["x"] in ("5000", "5001")


def mutants(lemma):
    _, trial = find_instance(Statement.of(lemma.name, lemma.statement), VOCABULARY)
    return try_variants(lemma, trial, VOCABULARY)


def test_variants_change_one_thing_each():
    lemma = Theory("Mine").theorem(given=[x > 0], shows=ForAll(y, y - x < y))(print)
    assert [each.given for each in hypothesis_variants(lemma, Random(0))] == [(), (x >= 0,)]
    expected = {ForAll(y, each) for each in (y - x <= y, y < y - x, y + x < y, x - y < y)}
    assert {each.shows for each in conclusion_variants(lemma, Random(0))} == expected


def test_false_variants_of_a_library_theorem_are_not_provable():
    report = mutants(library().entries["prob_not_gate"])
    assert report.false == 3 and report.provable == ()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="a proof is stopped by ending its process")
def test_a_proof_that_runs_away_on_a_variant_is_stopped():
    def endless_unless_true(proof):
        while not proof.known:
            pass

    report = mutants(Theory("Mine").theorem(given=[x >= 1], shows=x > 0)(endless_unless_true))
    assert (report.stopped, report.provable) == (1, ())


def test_a_variant_that_a_broken_prover_accepts_is_reported(monkeypatch):
    lemma = Theory("Mine").theorem(given=[x > 1], shows=x < x * x)(lambda proof: None)
    assert lemma.restated([x > 2], x < x * x).theorem.conclusion is Implies(x > 2, x < x * x)
    monkeypatch.setattr(Lemma, "restated", lambda self, given, shows: self)
    report = mutants(lemma)
    assert len(report.provable) == report.false > 0 and "dropped" in report.provable[0]
