"""The recall rule gives back only what was proved, with the meaning that it had."""

import json
import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from uuid import uuid4

import pytest

from formal import kernel as k
from formal.kernel import store

ROOT = Path(__file__).parents[2]
x, y = k.Var("x", k.REAL), k.Var("y", k.REAL)
SQUARE = x * x >= 0

# A constant is defined once in a process, so each world is a forked copy of one that has only the kernel.
WORLDS = """
import json, os, sys
from pathlib import Path
from formal.kernel import *
x, n, folder = Var("x", REAL), Var("n", INT), Path(sys.argv[1])

def constant(name, body):
    symbol = declare(name, REAL, REAL)
    return symbol, define(symbol(x) == body)[0]

def kept(theorem):
    remember(theorem, folder)
    assert recall(theorem.conclusion, folder)

for world in json.loads(sys.argv[2]):
    if not os.fork():
        exec(world)
        print(json.dumps(recall(claim, folder) is not None), flush=True)
        os._exit(0)
    os.wait()
"""


def recalls(folder, *worlds, root=ROOT):
    """Whether each world in turn, having run, can recall its `claim`."""
    command = [sys.executable, "-c", WORLDS, folder, json.dumps(worlds)]
    environment = os.environ | {"PYTHONPATH": str(root)}
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    assert not done.stderr
    return list(map(json.loads, done.stdout.split()))


@pytest.fixture
def folder(tmp_path):
    k.remember(k.solve(SQUARE), tmp_path / "store")
    assert k.recall(SQUARE, tmp_path / "store")
    return tmp_path / "store"


def test_a_recalled_theorem_is_genuine_and_says_so(folder):
    theorem = k.genuine(k.recall(SQUARE, folder))
    assert theorem.conclusion is SQUARE and not theorem.hypotheses and theorem.rule == "recall"
    assert k.generalise(x, theorem).rests_on("rule") == ["generalise", "recall", "solver"]


def test_another_statement_or_label_misses(folder):
    n, named_alike = k.Var("x", k.INT), k.Var("x", k.REAL) * y >= 0
    for claim in (x * x > 0, x * x <= 0, x * x >= 1, x * x >= -1, x + x >= 0, n * n >= 0, named_alike):
        assert k.recall(claim, folder) is None
    assert k.recall(SQUARE, folder, "another proof") is None


def test_only_genuine_theorems_without_hypotheses_are_kept(tmp_path):
    for theorem in (k.assume(k.FALSE), object.__new__(k.Theorem), k.FALSE):
        with pytest.raises(k.KernelError):
            k.remember(theorem, tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_changed_definition_misses_however_deep_it_lies(tmp_path):
    world = (
        "f, a = constant('f', {}); g, b = constant('g', f(x)); h, c = constant('h', g(x)); claim = h(x) > x"
    )
    first = world.format("x + 1")
    worlds = f"{first}; kept(solve(claim, [a, b, c]))", first, world.format("x - 1")
    assert recalls(tmp_path, *worlds) == [True, True, False]


def test_a_definition_counts_even_if_the_proof_does_not_use_it(tmp_path):
    world = "f, _ = constant('f', {}); g, _ = constant('g', f(x)); claim = g(x) == g(x)"
    assert recalls(tmp_path, world.format("x") + "; kept(solve(claim))", world.format("-x")) == [True, False]


def test_a_definition_that_only_served_the_proof_may_be_absent_but_not_different(tmp_path):
    world = "claim = x * x >= 0; f, a = constant('f', {})"
    absent = "claim = x * x >= 0; kept(generalise(x, recall(claim, folder)))"
    worlds = world.format("x") + "; kept(solve(claim, [a]))", absent, world.format("-x")
    assert recalls(tmp_path, *worlds) == [True, True, False]


def test_an_axiom_about_a_definition_that_is_not_yet_made_misses(tmp_path):
    start = "f = declare('f', REAL, REAL); claim = FALSE; b = axiom('hope', f(x) > x)"
    assert recalls(tmp_path, start + "; kept(solve(claim, [b, *define(f(x) == x)]))", start) == [True, False]


def test_a_change_in_a_mutual_recursion_misses(tmp_path):
    world = (
        "f, g = (declare(name, INT, INT) for name in 'fg'); claim = f(n) == f(n);"
        "define(f(0) == 0, f(n + 1) == g(n), g(0) == {}, g(n + 1) == f(n))"
    )
    worlds = world.format(1) + "; kept(solve(claim))", world.format(1), world.format(2)
    assert recalls(tmp_path, *worlds) == [True, True, False]


def test_a_constant_must_be_of_the_same_kind(tmp_path):
    others = (f"claim = {make}('f', REAL, REAL)(x) > x" for make in ("declare", "primitive"))
    first = "f, a = constant('f', x + 1); claim = f(x) > x; kept(solve(claim, [a]))"
    assert recalls(tmp_path, first, *others) == [True, False, False]


def test_a_constant_that_is_defined_after_a_first_look_keeps_its_meaning(tmp_path):
    start = "f = declare('f', REAL, REAL); claim = f(x) > x; recall(claim, folder);"
    worlds = start + "kept(solve(claim, define(f(x) == x + 1)))", start + "define(f(x) == x - 1)"
    assert recalls(tmp_path, *worlds) == [True, False]


def test_an_axiom_must_be_stated_alike_though_the_statement_does_not_mention_it(tmp_path):
    world = "f, a = constant('f', {}); claim = FALSE; b = axiom('hope', f(x) > x)"
    assert recalls(
        tmp_path,
        world.format("x") + "; kept(solve(claim, [a, b]))",
        world.format("x") + "; assert recall(claim, folder).rests_on('axiom') == ['hope']",
        world.format("x + 1"),
        "f, a = constant('f', x); claim = FALSE; axiom('hope', f(x) >= x)",
        "f, a = constant('f', x); claim = FALSE",
    ) == [True, True, False, False, False]


def test_an_axiom_that_has_become_a_theorem_is_listed_no_more(tmp_path):
    claim = "claim = x * x >= 0;"
    worlds = claim + "kept(axiom('square', claim))", claim, claim + "kept(solve(claim))"
    last = claim + "assert not recall(claim, folder).rests_on('axiom')"
    assert recalls(tmp_path, *worlds, last) == [True, False, True, True]


def test_a_changed_datatype_misses(tmp_path):
    claim = "; a, b = Var('a', T), Var('b', T); claim = a == b"
    one, two = ("T = datatype('T', lambda _: " + shape + ")" for shape in ("{'A': {}}", "{'A': {}, 'B': {}}"))
    proof = "; same = Lambda(a, a == constructors(T)[0].make()); kept(solve(claim, [induct(same)]))"
    worlds = one + claim + proof, one + claim, two + claim, "T = new_sort('T')" + claim
    assert recalls(tmp_path, *worlds) == [True, True, False, False]


def test_a_datatype_within_a_field_counts(tmp_path):
    world = (
        "U = datatype('U', lambda _: {{'A': {{'a': {}}}}}); "
        "T = datatype('T', lambda T: {{'B': {{'b': List(U), 'c': List(T)}}}}); "
        "claim = Var('t', List(T)) == Var('t', List(T))"
    )
    worlds = world.format("INT") + "; kept(solve(claim))", world.format("INT"), world.format("REAL")
    assert recalls(tmp_path, *worlds) == [True, True, False]


def test_a_datatype_that_is_looked_at_unfinished_keeps_its_meaning(tmp_path):
    world = (
        "same = lambda T: Var('a', T) == Var('a', T); "
        "claim = same(datatype('T', lambda T: recall(same(T), folder) or {}))"
    )
    worlds = world.format("{'A': {}}") + "; kept(solve(claim))", world.format("{'B': {}}")
    assert recalls(tmp_path, *worlds) == [True, False]


def test_a_changed_kernel_misses(tmp_path):
    copy, claim = tmp_path / "copy", "claim = x * x >= 0"
    shutil.copytree(ROOT / "formal/kernel", copy / "formal/kernel")
    (copy / "formal/__init__.py").touch()
    assert recalls(tmp_path / "store", f"{claim}; kept(solve(claim))") == [True]
    assert recalls(tmp_path / "store", claim, root=copy) == [True]
    with (copy / "formal/kernel/ring.py").open("a") as source:
        source.write("# mended\n")
    assert recalls(tmp_path / "store", claim, root=copy) == [False]


def test_the_key_has_the_version_of_each_solver():
    from importlib.metadata import version

    for (names, _), package in zip(store._SOLVERS, ("z3-solver", "sympy", "python-flint"), strict=True):
        assert any(version(package) in name for name in names)


def test_a_damaged_entry_is_passed_over_and_replaced(folder):
    (entry,) = folder.iterdir()
    whole = entry.read_bytes()
    cut = [whole[:size] for size in range(len(whole))]
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in range(len(whole))]
    shapes = [b"null", b"[1, 2]", b'["", [[[], []]]]', b'["", [["axiom", "gone"]]]', b"[" * 100_000, b"\xff"]
    no_basis = json.dumps([json.loads(whole)[0], []]).encode()
    for content in [*cut, *flipped, *shapes, no_basis]:
        entry.write_bytes(content)
        assert k.recall(SQUARE, folder) is None
    k.remember(k.solve(SQUARE), folder)
    assert k.recall(SQUARE, folder)


def test_an_entry_under_another_name_is_passed_over(folder):
    (entry,) = folder.iterdir()
    k.remember(k.solve(x <= x), folder)
    (other,) = set(folder.iterdir()) - {entry}
    shutil.copy(entry, other)
    assert k.recall(x <= x, folder) is None


@pytest.mark.parametrize("bit", [0o020, 0o002])
def test_what_others_can_write_is_passed_over(folder, bit):
    (entry,) = folder.iterdir()
    entry.chmod(0o600 | bit)
    assert k.recall(SQUARE, folder) is None
    entry.chmod(0o600)
    folder.chmod(0o700 | bit)
    k.remember(k.solve(x <= x), folder)
    assert k.recall(SQUARE, folder) is None and list(folder.iterdir()) == [entry]


def test_what_another_user_owns_is_passed_over(folder, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
    assert k.recall(SQUARE, folder) is None


def test_the_store_is_private_whatever_the_umask(tmp_path):
    before = os.umask(0)
    try:
        k.remember(k.solve(SQUARE), tmp_path / "store")
    finally:
        os.umask(before)
    assert sorted(each.stat().st_mode & 0o777 for each in tmp_path.rglob("*")) == [0o600, 0o700]


def test_a_read_only_store_is_read_and_not_written(folder, monkeypatch):
    def refuse(*_):
        raise PermissionError

    folder.chmod(0o500)
    with monkeypatch.context() as patch:
        if os.access(folder, os.W_OK):  # no mode holds the superuser back
            patch.setattr(os, "open", refuse)
        k.remember(k.solve(x <= x), folder)
    assert k.recall(SQUARE, folder) and k.recall(x <= x, folder) is None


def test_a_full_store_is_left_as_it_was(folder):
    before, theorem, limits = (
        set(folder.iterdir()),
        k.solve(x <= x),
        resource.getrlimit(resource.RLIMIT_FSIZE),
    )
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
    try:
        k.remember(theorem, folder)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert set(folder.iterdir()) == before


def test_a_store_that_is_a_file_is_passed_over(tmp_path):
    (tmp_path / "store").write_text("mine")
    k.remember(k.solve(SQUARE), tmp_path / "store")
    assert k.recall(SQUARE, tmp_path / "store") is None and (tmp_path / "store").read_text() == "mine"


def test_a_step_is_repeated_only_from_the_same_premises(folder):
    step = k.generalise(x, k.recall(SQUARE, folder))
    again = k.repeat(step, [k.solve(SQUARE)])
    assert again.conclusion is step.conclusion and again.rests_on("rule") == ["generalise", "solver"]
    forged = object.__new__(k.Theorem)
    for premises in ([], [k.assume(SQUARE)], [k.solve(x <= x)], [k.solve(SQUARE)] * 2, [forged]):
        with pytest.raises(k.KernelError):
            k.repeat(step, premises)
    with pytest.raises(k.KernelError):  # that would drop its basis
        k.repeat(k.recall(SQUARE, folder), [])


def test_a_repeated_step_keeps_its_hypotheses_and_definitions():
    (equation,) = k.define(k.declare(f"double_{uuid4().hex}", k.REAL, k.REAL)(x) == x + x)
    step = k.solve(equation.conclusion.args[0] > 0, [equation, k.assume(x > 0)])
    again = k.repeat(step, step.premises)
    assert again.hypotheses == {x > 0} and again.basis == step.basis


def test_a_repeated_step_keeps_the_definitions_that_it_added_and_none_of_the_old_rules(tmp_path):
    U, A = (k.Var(name, k.Set(k.REAL)) for name in "UA")
    weight = k.Lambda(A, k.to_term(1, k.REAL))
    k.remember(fact := k.solve(weight(A) == 1), tmp_path / "some" / "store")
    count = k.count(A, U, [A], [A], {})
    count.build(10)
    step = count.weigh([U, A], weight, [k.recall(fact.conclusion, tmp_path / "some" / "store")], None)
    again = k.repeat(step, [fact])
    assert again.rests_on("definition") == ["at_least_of", "counts"] and "recall" not in again.rests_on(
        "rule"
    )


def test_only_a_claim_is_recalled(folder):
    with pytest.raises(k.KernelError):
        k.recall(x, folder)


def test_a_reinstalled_solver_is_another(tmp_path, monkeypatch):
    for name in ("made_up_solver", "made_up-1.0.dist-info"):
        (tmp_path / name).mkdir()
    (file := tmp_path / "made_up_solver" / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    assert store._release("made_up_solver", "made_up") == (["made_up-1.0.dist-info"], file.stat().st_mtime_ns)
    assert store._release("no_such_solver", "no_such")[0] == []


def test_statements_of_the_same_parts_in_another_shape_miss(tmp_path):
    k.remember(k.solve(x - y + y == x), tmp_path)
    assert k.recall(x - y + y == x, tmp_path) and not k.recall(x - y + y == y, tmp_path)


def test_a_repeated_step_does_not_bring_back_what_it_discharged():
    step = k.discharge(x > 0, k.assume(x > 0))
    assert not k.repeat(step, step.premises).hypotheses
