"""Every lesson: its exercises, its page in a browser, and its notebook in a kernel."""

import json
import os
import re
from functools import cache
from pathlib import Path

import nbformat
import pytest
from lxml import html
from nbclient import NotebookClient

import formal
from formal.tools.book.contents import Contents
from formal.tools.book.proving import Evidence
from formal.tools.book.site import Book, file_names
from formal.tools.course.exercises import Compute, Derive, Prove, Refute
from formal.tools.course.lesson import Lesson, lesson, lesson_names
from formal.tools.course.writing import LessonError, write
from formal.tools.library.index import library
from tests.conftest import assert_fits

pytestmark = pytest.mark.slow
every_lesson = pytest.mark.parametrize("name", lesson_names())

# Mostly the slip that each exercise is about. A proof's wrong answer is to leave it all to the solver.
WRONG = {
    "either_alarm": 0.07, "own_fuses": 0.003997, "exactly_one": "a + b - a*b",
    "apart_is_independent": {"A": {1}, "B": set()}, "pairs_suffice": {"A": {1}, "B": {1}, "C": {1}},
    "three_causes": 0.13, "third_train": 0.0068, "two_of_three": "3*q**2",
    "cut_sets_add": {"A": {1, 2}, "B": {1}, "C": {2}}, "independence_is_safe": {"A": {1}, "B": {1}},
    "long_chain": 0.2, "bridge": 0.0361, "one_filter": "1 - (1 - a*b)**2",
    "weakest_link": {"a": 0.9, "b": 0.5}, "double_the_best": {"a": 0.5, "b": 0.5},
    "by_the_mean": 0.5, "replace_halfway": 0.3803, "three_fans": "3/lam",
    "pair_has_a_rate": {"lam": 1, "t": 0.1}, "wear_is_worse": {"eta": 1, "t": 2},
    "fire_spreads": 0.07, "shared_power": 0.00037, "one_farm_down": "r**2*(1 - r)",
    "dashes_add": {"A": {1, 2, 3}, "B": {4, 5, 6}}, "asked_later": {"A": {1, 2, 3}, "B": {4, 5, 6}},
    "one_press": 0.9375, "first_shift": 0.0198, "three_presses": 0.9998,
    "downtimes_add": {"u": 0, "v": 0.2}, "second_beats_speed": {"lam": 1, "mu": 100},
    "cold_pair": 0.1548, "warm_life": 1750, "two_cold_spares": "(1 + 2*lam*t) * exp(-lam*t)",
    "any_switch": {"c": 0.9, "lam": 1, "t": 1}, "brackets_move": {"X": 3, "Y": 2, "Z": 1},
    "slow_crew": 0.9184, "three_pumps": 0.9767, "first_outage": 75, "cold_standby": "(lam/(lam + mu))**2",
    "crew_halves": {"lam": 1, "mu": 100}, "seldom_both": {"lam": 2, "mu": 3, "p0": 0, "p1": 1, "p2": 0},
    "plain_stages": 0.063, "second_brake": 0.03246, "whole_life": "1/(a + 2*b/3)",
    "means_average": {"m": -1, "n": 2}, "mean_decides": {"a": 1, "b": 1, "t": 1},
}  # fmt: skip


@cache
def solved(name):
    names = {"__name__": "solutions"}
    exec(lesson(name).solutions(), names)
    return names


@pytest.fixture(scope="module")
def book():
    """The lessons' pages need no proof of the rest of the library."""
    contents = Contents(library())
    written = {each.file: write(each.subject.course, each.title) for each in contents.lessons}
    return Book(library(), contents, Evidence(lessons=written))


@pytest.fixture(scope="module")
def files(book):
    contents = book.contents
    return {each.file: book.page(each) for each in contents.lessons} | book.beside_the_pages()


def test_each_part_of_the_course_is_a_lesson(book):
    assert book.contents.lessons == book.contents.sections["The course"]
    assert sorted(each.subject.course.name for each in book.contents.lessons) == lesson_names()


@every_lesson
def test_each_exercise_has_a_solution_that_passes_and_a_wrong_answer_that_fails(name):
    tasks = lesson(name).exercises
    assert len(tasks) >= 6 and {Compute, Refute, Prove} <= set(map(type, tasks.values()))
    assert len({task.stars for task in tasks.values()}) > 1
    for key, task in tasks.items():
        mark = task.mark(solved(name)[key])
        assert mark.status == "passed", mark
        wrong = task.mark((lambda proof: proof.by()) if isinstance(task, Prove) else WRONG[key])
        assert wrong.status == "failed" and wrong.reason, key
        if isinstance(task, Compute):
            right = solved(name)[key]
            assert task.mark(float(f"{right:.4g}")) and not task.mark(right * 1.001)
            assert re.findall(r"[\d.]+", wrong.reason) == [f"{WRONG[key]:g}"]
        elif isinstance(task, Derive):
            assert "values at which" in wrong.reason and not re.search(r"\d", wrong.reason)


@pytest.mark.parametrize(
    ("key", "answer", "reason"),
    [
        ("either_alarm", "0.069", "without quotes"),
        ("either_alarm", float("nan"), "not the value"),
        ("either_alarm", [0.069], "one number"),
        ("exactly_one", "P(A ^ B)", "use only"),
        ("exactly_one", "0) or (1 == 1", "cannot be read"),
        ("exactly_one", "a == a", "cannot be read"),
        ("exactly_one", "a + b - 2*a*b*c", "use only"),
        ("exactly_one", "(a*a + a*b - 2*a*a*b)/a", "defined only if"),
        ("exactly_one", 0.5, "in quotes"),
        ("apart_is_independent", {"A": {1}}, "must have the form"),
        ("apart_is_independent", {"A": {1}, "B": {7}}, "faces from 1 to 6"),
        ("apart_is_independent", {"A": {1}, "B": {1}}, "break the assumption disjoint(A, B)"),
        ("apart_is_independent", {"A": {1}, "B": set()}, "the claim holds"),
        ("both_is_rarer", True, "must be a function"),
    ],
)
def test_a_check_says_what_is_amiss(key, answer, reason):
    mark = formal.lesson("probability").check(key, answer)
    assert mark.status == "failed" and reason in mark.reason


def test_an_unknown_name_is_bad_input():
    with pytest.raises(formal.InputError, match="The lessons are availability"):
        formal.lesson("../lesson")
    with pytest.raises(formal.InputError, match="either_alarm"):
        formal.lesson("probability").check("either_alarms", 1)


def test_a_lesson_whose_verdict_has_changed_is_not_written():
    with pytest.raises(LessonError, match=r"stale\.md:4: .*says refuted"):
        write(Lesson("stale", 'Words.\n\n```python refuted\nimport formal\nformal.prove("x == x")\n```'), "")


@every_lesson
def test_a_page_has_all_of_a_lesson_and_no_solution(name, files):
    page = html.fromstring(files[f"part-{name}.html"])
    (body,) = page.xpath("//div[@class='lesson']")
    assert body.xpath(".//div[@class='drawing']//svg") and body.xpath(".//img[@class='plot']")
    assert body.xpath(".//span[@class='badge refuted']") and "⊢" in body.text_content()
    assert len(body.xpath(".//section")) == len(lesson(name).exercises)
    assert page.xpath("//a[@download]/@href") == [f"lesson-{name}.ipynb"]
    assert "{{" not in "".join(body.xpath("p//text() | table//text()"))
    lemmas = {
        each for each in body.xpath(".//p/code[not(@class)]/text()") if re.fullmatch("[a-z_]+_[a-z]+", each)
    }
    assert lemmas == set(), "a lemma that the prose names is not in the library, and so has no link"

    notebook = json.loads(files[f"lesson-{name}.ipynb"])
    shown = "\n".join(
        [page.text_content(), files["search-index.js"], *(c["source"] for c in notebook["cells"])]
    )
    solutions = [each.text for each in lesson(name)._blocks() if each.kind == "solution"]
    assert len(solutions) == len(lesson(name).exercises)
    for each in solutions:
        assert each.split("\n\n")[-1] not in shown


def test_the_pages_load_quietly_and_fit(files, watched, tmp_path):
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    with watched(tmp_path) as tab:
        for name in lesson_names():
            tab.goto((tmp_path / f"part-{name}.html").as_uri())
            tab.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            assert_fits(tab, name)


def test_solutions_are_written_only_on_request(book, monkeypatch):
    monkeypatch.setattr(Book, "page", lambda *_: "")
    plain, full = book.files(), book.files(solutions=True)
    assert (set(plain), set(full)) == (set(file_names(book.contents)), set(file_names(book.contents, True)))
    assert {name: full[name] for name in full.keys() - plain.keys()} == {
        f"solutions-{name}.py": lesson(name).solutions() for name in lesson_names()
    }


def test_the_notebooks_run_and_check_answers_on_the_spot(files, tmp_path):
    """They share a kernel and this test run's store, to save time, but none sees another's names."""
    whole, expected = nbformat.v4.new_notebook(), []
    for name in lesson_names():
        notebook = nbformat.reads(files[f"lesson-{name}.ipynb"], 4)
        nbformat.validate(notebook)
        cells = [each.source for each in notebook.cells if each.cell_type == "code"]
        checks = [each.splitlines()[-1] for each in cells if "lesson.check(" in each]
        solutions = [each.text for each in lesson(name)._blocks() if each.kind == "solution"]
        filled = map("\n".join, zip(solutions, checks, strict=True))
        whole.cells += map(nbformat.v4.new_code_cell, [*cells, *filled, "%reset -f"])
        expected += [f"{key}: {status}" for status in ("missing", "passed") for key in lesson(name).exercises]
    root = str(Path(formal.__file__).parents[1])
    environment = {**os.environ, "PYTHONPATH": root, "IPYTHONDIR": str(tmp_path), "FORMAL_FRESH": "0"}
    NotebookClient(whole, timeout=600).execute(env=environment, cwd=tmp_path)
    shown = [each.outputs[-1].data["text/plain"] for each in whole.cells if "lesson.check(" in each.source]
    assert [each.splitlines()[0] for each in shown] == expected
