"""A tidied formula has the value of the proved one, and the terminal's lines fit."""

import random
from fractions import Fraction

import flint
import pytest
from click.testing import CliRunner

from formal import kernel as k
from formal.cli import main
from formal.models import expression
from formal.render.text import text
from formal.tactics import real
from formal.tools.analysis.expressions import evaluator, real_term, t
from formal.tools.reports.tidying import MOD, tidy

SHAPES = [
    *("({} + {})", "({} - {})", "({} * {})", "(1 - (1 - {}))", "(-{})", "exp(-abs({}))", "({} / 4)"),
    *("mod({}, 4)", "mod({}, -2)", "ite(lt({}, {}), {}, {})", "ite(leq(t, 2), {}, {})", "not({})"),
    *("(t - 2 - floor((t - 2) / 4) * 4)", "(t - 3 - 2 * floor((t - 3) / 2))", "ite(lt(t, 3), {}, {})"),
]


def _random(rng, depth):
    if not depth:
        return rng.choice(["t", "t", "x", "y", "2", "(t - 2)", "0.5"])
    return rng.choice(SHAPES).format(*(_random(rng, rng.randrange(depth)) for _ in range(4)))


def _written_out(term):
    args = [_written_out(each) for each in term.args]
    if term.head is MOD:
        return k.substitute(real_term(expression("mod(a, b)")), dict(zip(_vars("a", "b"), args, strict=True)))
    return term.head(*args) if args else term


def _vars(*names):
    return [k.Var(name, k.REAL) for name in names]


def test_the_value_never_changes():
    rng, changed = random.Random(5), 0
    for _ in range(400):
        values = {each: real(rng.choice([0, 1, -1, 3])) for each in _vars("x", "y")}
        term = k.substitute(real_term(expression(_random(rng, 4))), values)
        changed += tidy(term) is not term
        at = evaluator([term, _written_out(tidy(term))])
        with flint.ctx.workprec(200):
            for time in range(0, 20, 2):
                before, after = at(Fraction(time, 4) ** 2 if time % 4 else Fraction(time, 4))
                assert before.overlaps(after), (term, time)
    assert changed > 200


def test_idle_factors_and_nests_go():
    (x,) = _vars("x")
    assert text(tidy(k.EXP(-(x * real(1))))) == "e^(−x)"
    assert (
        text(tidy(real_term(expression("ite(leq(t, 5), 0, mod(t, x))")))) == "if t ≤ 5 then 0 else mod(t, x)"
    )
    assert "mod" not in text(tidy(t - 5 - 2 * k.TO_REAL(k.FLOOR((t - 5) / 2))))  # it is not, before t = 5


@pytest.mark.parametrize("options", ["--importance --cut-sets --mttf --formula", "--explain --hypotheses"])
def test_the_answer_is_first_and_lines_fit(tmp_path, options):
    long = "a_component_with_a_name_that_goes_on_and_on_" * 2
    path = tmp_path / "m.toml"
    path.write_text(
        f'version = 1\nname = "Plant"\nunit = "hours"\ntime = 10\ntop = "or(and(a, b), {long})"\n'
        f"[components]\na.rate = 1.234e-7\nb.rate = 2.345e-7\n{long}.rate = 3.456e-9\n"
    )
    done = CliRunner().invoke(main, ["analyze", str(path), *options.split()], env={"COLUMNS": None})
    lines = done.stdout.splitlines()
    assert lines[0] == "Plant" and lines[1].startswith("Failure probability at 10 hours: 3.456")
    assert [line for line in lines if len(line) > 80 or line != line.rstrip()] == []
    assert ("exp_dist(a, " in done.stdout) == ("--hypotheses" in options)
    assert ("3 exponential lifetimes" in done.stdout) != ("--hypotheses" in options)
