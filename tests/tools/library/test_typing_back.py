"""What `formal show` prints as Python builds the same term again."""

import ast
import json

from click.testing import CliRunner

import formal
from formal import kernel as k
from formal.cli.show import command
from formal.render.python import program
from formal.tactics import INT, REAL, Choose, If, Lambda, Lemma, Var, exp, real, to_real, to_term
from formal.tools.library.index import library
from formal.tools.library.typing_back import as_python, proof_source


def rebuilt(lines, expressions):
    scope = {}
    exec("\n".join(lines), scope)
    return [id(scope.setdefault(at, eval(each, scope))) for at, each in enumerate(expressions)]


def test_every_statement_of_the_library_can_be_typed_back():
    for name, entry in library().entries.items():
        terms = [entry.statement] if isinstance(entry, Lemma) else [e.conclusion for e in entry.equations]
        written = as_python(entry)
        assert rebuilt(written.imports + written.variables, written.expressions) == [*map(id, terms)], name


def test_awkward_terms():
    x, n = Var("x", REAL), Var("x", INT)
    terms = [
        real(0) == x, real(1) + 2, to_term(1) / 2, -real(2), real(-2) ** 2, x - (x - real("-0.05")),
        to_real(n) + to_real(n), to_real(n + n), If(x > n, real(1), 2), (x < 1) == (x < 2), Lambda([x, n], 1),
        to_term([real(1), 2]) == [], exp(Var("exp", REAL)) + Var("lambda", REAL) + Var('a "b′', REAL),
        Choose(x, Choose(Var("b", k.BOOL), x > 0)),
    ]  # fmt: skip
    written = program(terms)
    assert rebuilt(["from formal.tactics import *", *written.variables], written.expressions) == [
        *map(id, terms)
    ]


def test_every_proof_has_its_source():
    for theory in library().theories:
        for lemma in theory.theorems:
            assert ast.parse(proof_source(lemma)).body, lemma.name
        assert not any(map(proof_source, theory.axioms))


def test_show_gives_python_in_each_form():
    def said(*words):
        return CliRunner().invoke(command, words).stdout

    assert "exp_dist(p: SPACE, X: " in said("exp_dist")
    assert "exp_dist(p: SPACE, X: " in formal.show("exp_dist")._repr_html_()
    assert "def prob_compl(" in said("prob_compl", "--proof")
    assert "def prob_compl(" not in said("prob_compl")
    (shown,) = json.loads(said("fta.table2.not", "--json", "--proof"))["theorems"]
    statement = library().entries[shown["name"]].statement
    assert rebuilt(shown["imports"] + shown["variables"], shown["python"]) == [id(statement)]
    assert "\n".join(shown["python"]) in said("fta.table2.not") and "def " in shown["proof"]
