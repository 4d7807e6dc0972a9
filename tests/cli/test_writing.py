"""Full disks, closed pipes, modes and file names, as a user's shell meets them."""

import json
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from formal.tools.reports.saving import (
    EXPORT_MANIFEST,
    NotSaved,
    digest,
    save,
    save_book,
    save_export,
    sealed,
    stamped,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and names of any bytes")
MODEL = 'version = 1\ntop = "or(A, B)"\ntime = 1\n[components]\nA = { rate = 0.1 }\nB = { rate = 0.2 }\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.toml").write_text(MODEL)
    before = os.umask(0o027)
    yield
    os.umask(before)


def run(*words, env=None, **options):
    # What is written does not depend on who proved a lemma, so these recall from this test run's own store.
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "FORMAL_FRESH": "0"} | (env or {})
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run([sys.executable, "-m", "formal", *words], env=env, encoding="utf-8", **options)


@pytest.fixture
def full():
    with open("/dev/full", "wb") as device:
        yield device


@pytest.fixture
def closed():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("words", [["--help"], ["example", "--json"], ["prove", "x > 0"]])
def test_a_result_that_is_lost_has_neither_status_0_nor_1(words, full, closed):
    done = run(*words, stdout=full)
    assert done.returncode == 2
    assert done.stderr == "error: cannot write the result to stdout: No space left on device\n"
    done = run(*words, stdout=closed)
    assert (done.returncode, done.stderr) == (141, "")


def test_a_report_is_written_though_both_streams_fail(full, closed):
    assert run("analyze", "m.toml", "--report", "r.html", stdout=closed, stderr=full).returncode == 141
    assert "</html>" in Path("r.html").read_text("utf-8")


def test_a_lost_message_leaves_the_status(full):
    assert run("draw", "absent.toml", stderr=full).returncode == 2


def test_a_file_that_does_not_fit_leaves_the_old_one():
    import resource

    save(Path("m.svg"), old := stamped("<svg/>"))
    for name in ("m.svg", "new.svg"):
        done = run(
            *("draw", "m.toml", "-o", name),
            env={"PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
        )
        assert (done.returncode, done.stderr) == (2, f"error: cannot write {name}: File too large\n")
    assert sorted(os.listdir()) == ["m.svg", "m.toml"] and Path("m.svg").read_text() == old


def export(text):
    files = {"obligation-0001.smt2": text}
    manifest = sealed({"target": "é\udcc3\udca9\udce9", "files": {name: digest(text) for name in files}})
    save_export(Path(), {EXPORT_MANIFEST: manifest} | files)


@pytest.mark.parametrize("mode", [0o600, 0o666, 0o444])
@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.svg", lambda text: save(Path("a.svg"), stamped(text))),
        ("a" * 255, lambda text: save(Path("a" * 255), stamped(text))),
        ("a.html", lambda text: save_book(Path(), {"a.html": text})),
        ("obligation-0001.smt2", export),
    ],
    ids=["file", "longest name", "book", "export"],
)
def test_a_new_file_follows_the_umask_and_a_replaced_one_keeps_its_mode(name, write, mode):
    write("old")
    assert stat.S_IMODE(os.stat(name).st_mode) == 0o640
    os.chmod(name, mode)
    write("new")
    assert stat.S_IMODE(os.stat(name).st_mode) == mode and Path(name).read_text().startswith("new")


def test_a_link_stays_and_its_target_keeps_its_mode():
    save(Path("a.svg"), stamped("old"))
    os.chmod("a.svg", 0o600)
    os.symlink("a.svg", "link.svg")
    save(Path("link.svg"), stamped("new"))
    assert os.readlink("link.svg") == "a.svg" and Path("a.svg").read_text().startswith("new")
    assert stat.S_IMODE(os.stat("a.svg").st_mode) == 0o600
    os.symlink("absent.svg", "dangling.svg")
    with pytest.raises(NotSaved, match="exists"):
        save(Path("dangling.svg"), "new")


@pytest.mark.parametrize(
    ("stem", "shown", "env"),
    [
        (b"caf\xe9", r"caf\udce9", {"PYTHONUTF8": "1"}),
        ("café".encode(), "café", {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}),
    ],
)
def test_a_name_outside_the_encoding_of_the_locale(stem, shown, env):
    os.rename(b"m.toml", stem + b".toml")
    done = run("analyze", stem + b".toml", "--report", stem + b".html", env=env)
    assert (done.returncode, done.stderr) == (0, f"Wrote {shown}.html\n")
    assert f"{shown}.toml" in Path(os.fsdecode(stem + b".html")).read_text("utf-8")
    done = run("draw", stem + b".toml", "-o", stem + b".svg", "--json", env=env)
    name = json.loads(done.stdout)["file"].encode(errors="surrogateescape")
    assert name == stem + b".svg" and os.path.exists(name)


def test_an_included_file_whose_name_the_locale_cannot_spell():
    Path("m.xml").write_text('<opsa-mef><include file="é.xml"/></opsa-mef>', "utf-8")
    Path(os.fsdecode("é.xml".encode())).write_text(
        '<opsa-mef><define-fault-tree name="f"><define-gate name="g"><or><basic-event name="a"/></or>'
        '</define-gate><define-basic-event name="a"><float value="0.1"/></define-basic-event>'
        "</define-fault-tree></opsa-mef>"
    )
    done = run("draw", "m.xml", env={"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"})
    assert (done.returncode, done.stderr) == (0, "")
