"""`formal export`."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click

from formal.audit.obligations import Obligation, steps_beneath
from formal.cli.checking import check_result, selected
from formal.cli.library import InputError, library
from formal.cli.output import FAILED, json_option, print_json, stop
from formal.cli.saving import save
from formal.kernel import Theorem
from formal.render.text import text
from formal.tactics import Lemma

MANIFEST = "manifest.json"


@click.command("export")
@click.argument("target", metavar="ID")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@json_option
def command(target: str, folder: Path, as_json: bool) -> None:
    """Write each solver obligation beneath a theorem as an SMT-LIB 2.6 file, and a manifest of all the steps.

    ID may also be a prefix, a theorem's name or a theory file. Every file should be unsatisfiable.
    An earlier export in DIR is replaced, unless it has been edited; no other file is touched.
    """
    try:
        results = selected([target])
    except InputError as error:
        stop(error)
    for report in map(check_result, results):
        if report.error:
            stop(f"{report.id}: {report.error}", FAILED)
    files = _files(target, list(dict.fromkeys(lemma for each in results for lemma in each.obligations)))
    try:
        _write(folder, files)
    except OSError as error:
        stop(f"cannot write to {error.filename or folder}: {error.strerror}")
    if as_json:
        print_json(
            {
                "manifest": str(folder / MANIFEST),
                "obligations": [str(folder / name) for name in files if name != MANIFEST],
            }
        )
    else:
        click.echo(f"Wrote {len(files) - 1} solver obligations and {MANIFEST} to {folder}.")


def _digest(content: str) -> str:
    return hashlib.sha256(content.encode()).hexdigest()


def _sealed(manifest: dict[str, object]) -> str:
    """The manifest with its own digest, by which a later export knows that nobody has edited it."""
    return (
        json.dumps(manifest | {"sha256": _digest(json.dumps(manifest))}, indent=1, ensure_ascii=False) + "\n"
    )


def _files(target: str, lemmas: Sequence[Lemma]) -> dict[str, str]:
    known = [*(each for each in library().entries.values() if isinstance(each, Lemma)), *lemmas]
    names = {vars(each)["theorem"]: each.name for each in known if "theorem" in vars(each)}
    scripts: dict[str, str] = {}
    numbers: dict[Theorem, int] = {}
    steps = []
    seen: set[Theorem] = set()
    for step in (each for lemma in lemmas for each in steps_beneath(lemma.theorem, seen)):
        numbers[step] = len(numbers) + 1
        row = {
            "step": numbers[step],
            "rule": step.rule,
            "premises": [numbers[each] for each in step.premises],
            "hypotheses": sorted(map(text, step.hypotheses)),
            "conclusion": text(step.conclusion),
        }
        if name := names.get(step) or (step.rule == "axiom" and step.rests_on("axiom")[0]):
            row["name"] = name
        if step.rule == "solver":
            row["file"] = scripts.setdefault(
                Obligation.of(step).script, f"obligation-{len(scripts) + 1:04}.smt2"
            )
        steps.append(row)
    files = {
        name: script.replace("(set-logic ALL)", "(set-logic ALL)\n(set-info :status unsat)", 1) + "\n"
        for script, name in scripts.items()
    }
    manifest: dict[str, object] = {
        "target": target,
        "theorems": [{"name": each.name, "step": numbers[each.theorem]} for each in lemmas],
        "axioms": sorted({name for each in lemmas for name in each.theorem.rests_on("axiom")}),
        "files": {name: _digest(content) for name, content in files.items()},
        "steps": steps,
    }
    return {MANIFEST: _sealed(manifest)} | files


def _content(path: Path) -> str | None:
    with suppress(OSError, ValueError):
        if path.is_file() and not path.is_symlink():
            return path.read_bytes().decode()
    return None


def _earlier_export(folder: Path) -> set[str]:
    """The files that an export wrote here, and that are still as it wrote them."""
    with suppress(ValueError, TypeError, KeyError, AttributeError, RecursionError):
        content = _content(folder / MANIFEST) or ""
        manifest = {key: value for key, value in json.loads(content).items() if key != "sha256"}
        if _sealed(manifest) == content:
            present = {each.name for each in folder.glob("obligation-*.smt2")} & manifest["files"].keys()
            return {
                MANIFEST,
                *(
                    each
                    for each in present
                    if _digest(_content(folder / each) or "") == manifest["files"][each]
                ),
            }
    return set()


def _write(folder: Path, files: dict[str, str]) -> None:
    ours = _earlier_export(folder)
    for name, content in files.items():
        if name not in ours and os.path.lexists(folder / name) and _content(folder / name) != content:
            stop(f"{folder / name} exists, and is not as an export wrote it; choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    # The manifest goes last and comes first, so that it vouches for what an interrupted export leaves.
    for name in sorted(ours, key=lambda each: each == MANIFEST):
        (folder / name).unlink()
    for name, content in files.items():
        save(folder / name, content)
