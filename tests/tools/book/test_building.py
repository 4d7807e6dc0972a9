"""The book's parts that need no whole library: the folder, the order, and what a failed proof does."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from formal.cli import main
from formal.tactics import REAL, Theory, Var
from formal.tools.book.contents import Contents
from formal.tools.book.proving import gather
from formal.tools.library.index import Library, library
from formal.tools.reports import saving
from formal.tools.reports.saving import BOOK_MANIFEST, Occupied, save_book

x = Var("x", REAL)


def held(folder):
    return {each.name: each.read_text() for each in folder.iterdir() if each.name != BOOK_MANIFEST}


def test_a_second_run_replaces_and_removes_only_its_own_unedited_files(tmp_path):
    (tmp_path / "mine.html").write_text("mine")
    save_book(tmp_path, {"kept.html": "1", "gone.html": "1", "annotated.html": "1"})
    (tmp_path / "annotated.html").write_text("1, and my notes")
    save_book(tmp_path, {"kept.html": "2"})
    assert held(tmp_path) == {"mine.html": "mine", "kept.html": "2", "annotated.html": "1, and my notes"}


@pytest.mark.parametrize("obstacle", ["foreign", "edited", "folder", "link", "broken link"])
def test_what_is_in_the_way_stops_all_writing(tmp_path, obstacle):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    save_book(site, {"a.html": "old"} | ({} if obstacle == "foreign" else {"b.html": "old"}))
    (site / "b.html").unlink(missing_ok=True)
    if obstacle == "folder":
        (site / "b.html").mkdir()
    elif "link" in obstacle:
        (site / "b.html").symlink_to(elsewhere)
        if obstacle == "link":
            elsewhere.write_text("old")
    else:
        (site / "b.html").write_text("mine")
    with pytest.raises(Occupied, match=r"holds b\.html,"):
        save_book(site, {"a.html": "new", "b.html": "new"})
    assert [path for path in tmp_path.rglob("*") if path.is_file() and path.read_text() == "new"] == []


def test_a_run_that_was_cut_short_can_be_repeated(tmp_path, monkeypatch):
    save_book(tmp_path, {"a.html": "1", "b.html": "1"})
    replace = saving._replace

    def until_b(path, content):
        if path.name == "b.html":
            raise KeyboardInterrupt
        replace(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(saving, "_replace", until_b)
        save_book(tmp_path, {"a.html": "2", "b.html": "2"})
    save_book(tmp_path, {"a.html": "3", "b.html": "3"})
    assert held(tmp_path) == {"a.html": "3", "b.html": "3"}


def test_a_manifest_has_no_say_outside_its_folder(tmp_path):
    save_book(tmp_path, {"outer.html": "1"})
    digests = json.loads((tmp_path / BOOK_MANIFEST).read_text())["files"]["outer.html"]
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / BOOK_MANIFEST).write_text(json.dumps({"files": {"../outer.html": digests}}))
    save_book(tmp_path / "inner", {"a.html": "1"})
    assert (tmp_path / "outer.html").exists()


@pytest.mark.parametrize(
    ("file", "target", "message"),
    [
        ("index.html", ".", "holds index.html, which this tool did not write"),
        (BOOK_MANIFEST, ".", "is not as this tool wrote it"),
        ("notes", "notes", "notes is not a folder"),
        ("notes", "notes/book", "notes is not a folder"),
        ("notes", "", "has no name"),
    ],
)
def test_the_command_refuses_before_it_proves(tmp_path, monkeypatch, file, target, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("formal.tools.book.proving.gather", None)
    Path(file).write_text("mine")
    done = CliRunner().invoke(main, ["book", target])
    assert done.exit_code == 2 and message in done.stderr
    assert [each.read_text() for each in tmp_path.iterdir()] == ["mine"]


def small_theory(bound):
    theory = Theory("Small")
    first = theory.theorem(given=[x > 2], shows=x * x > bound, name="first")(lambda proof: None)
    theory.theorem(given=[x > 2], shows=x * x > bound - 1, name="second")(lambda proof: proof.by(first()))
    return theory


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_each_lemma_is_reported_once_however_the_work_is_shared(jobs):
    heard = []
    evidence = gather([small_theory(4)], [], jobs, heard.append)
    assert sorted(heard) == ["first", "second"] and evidence.failures == {}
    assert evidence.proofs["second"].uses == ("first",) and "solver" in evidence.proofs["first"].rules


def test_a_failed_proof_leaves_no_book(tmp_path, monkeypatch):
    monkeypatch.setattr("formal.tools.library.index.library", lambda: Library([small_theory(5)]))
    monkeypatch.setattr(Contents, "of_kind", lambda *_: [])
    done = CliRunner().invoke(main, ["book", str(tmp_path / "book"), "--jobs", "1"])
    assert done.exit_code == 1 and "first: false" in done.stderr and list(tmp_path.iterdir()) == []


def test_each_theory_is_one_chapter_and_all_that_the_lessons_quote_exists():
    contents = Contents(library())
    assert sorted(page.subject.module for page in contents.of_kind("chapter")) == sorted(
        theory.module for theory in library().theories
    )
    assert len({page.file.lower() for page in contents.pages}) == len(contents.pages)
    quoted = {name for page in contents.pages for name in getattr(page.subject, "key", ())}
    assert quoted - set(library().entries) == set()
    assert all(page.subject.theories for page in contents.of_kind("study"))
