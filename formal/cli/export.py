"""`formal export`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import click

from formal.audit.obligations import Obligation, steps_beneath
from formal.audit.replay import Form, confirmed_form
from formal.audit.second_solver import SecondSolver, is_installed
from formal.cli.output import FAILED, json_option, print_json, progress, stop
from formal.kernel import Theorem
from formal.render.text import ranges_text, text
from formal.tactics import Lemma
from formal.tools.library.checking import check_result, selected
from formal.tools.library.index import InputError, library
from formal.tools.reports.saving import EXPORT_MANIFEST, digest, save_export, sealed


@click.command("export")
@click.argument("target", metavar="ID")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--standard", is_flag=True, help="Write every obligation whole, in standard SMT-LIB; ask no cvc5."
)
@json_option
def command(target: str, folder: Path, standard: bool, as_json: bool) -> None:
    """Write each solver obligation beneath a theorem as an SMT-LIB 2.6 file, and a manifest of all the steps.

    ID may also be a prefix, a theorem's name or a theory file. Every file should be unsatisfiable.
    If cvc5 is installed, each is written in a form that it has confirmed, and the manifest says which.
    An earlier export in DIR is replaced, unless it has been edited; no other file is touched.
    """
    try:
        results = selected([target])
    except InputError as error:
        stop(error)
    for report in map(check_result, results):
        if report.error:
            stop(f"{report.id}: {report.error}", FAILED)
    lemmas = list(dict.fromkeys(lemma for each in results for lemma in each.obligations))
    files, forms = _files(target, lemmas, ask_cvc5=is_installed() and not standard)
    verdicts = Counter(each.verdict for each in forms.values())
    save_export(folder, files)
    if as_json:
        print_json(
            {
                "manifest": str(folder / EXPORT_MANIFEST),
                "obligations": [str(folder / name) for name in files if name != EXPORT_MANIFEST],
                "cvc5": dict(verdicts),
            }
        )
    else:
        click.echo(f"Wrote {len(files) - 1} solver obligations and {EXPORT_MANIFEST} to {folder}.")
        if forms and not standard:
            click.echo(_confirmation(list(forms.values())))
    if contradicted := [name for name, form in forms.items() if form.verdict == "contradicted"]:
        stop(f"cvc5 finds {', '.join(contradicted)} satisfiable", FAILED)


def _confirmation(forms: Sequence[Form]) -> str:
    if not is_installed():
        return "cvc5 is not installed, so all are whole and in standard SMT-LIB, and none has been replayed."
    confirmed = [each for each in forms if each.verdict == "confirmed"]
    return (
        f"cvc5 confirms {len(confirmed)} of the {len(forms)} as written. "
        f"{sum(each.premises != 'all' for each in confirmed)} keep only the premises needed, and "
        f"{sum(not each.is_standard for each in confirmed)} use cvc5's own sets or options."
    )


def _forms(obligations: dict[str, Obligation], ask_cvc5: bool) -> dict[str, Form]:
    if not ask_cvc5:
        return {name: Form(each.script, "not asked") for name, each in obligations.items()}
    forms = {}
    with closing(SecondSolver()) as solver, progress("confirming", len(obligations)) as done:
        for name, obligation in obligations.items():
            forms[name] = confirmed_form(obligation, solver)
            done(name)
    return forms


def _files(target: str, lemmas: Sequence[Lemma], ask_cvc5: bool) -> tuple[dict[str, str], dict[str, Form]]:
    known = [*(each for each in library().entries.values() if isinstance(each, Lemma)), *lemmas]
    names = {each.theorem: each.name for each in known if each.is_proved}
    scripts: dict[str, str] = {}
    obligations: dict[str, Obligation] = {}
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
        if where := ranges_text(step.conclusion, *step.hypotheses):
            row["where"] = where
        if name := names.get(step) or (step.rule == "axiom" and step.rests_on("axiom")[0]):
            row["name"] = name
        if step.rule == "solver":
            obligation = Obligation.of(step)
            row["file"] = file = scripts.setdefault(
                obligation.script, f"obligation-{len(scripts) + 1:04}.smt2"
            )
            obligations[file] = obligation
        steps.append(row)
    forms = _forms(obligations, ask_cvc5)
    files = {
        name: form.script.replace("(set-logic ALL)", "(set-logic ALL)\n(set-info :status unsat)", 1) + "\n"
        for name, form in forms.items()
    }
    manifest: dict[str, object] = {
        "target": target,
        "theorems": [{"name": each.name, "step": numbers[each.theorem]} for each in lemmas],
        "axioms": sorted({name for each in lemmas for name in each.theorem.rests_on("axiom")}),
        "files": {name: digest(content) for name, content in files.items()},
        "forms": {
            name: {"cvc5": form.verdict, "premises": form.premises, "standard": form.is_standard}
            for name, form in forms.items()
        },
        "steps": steps,
    }
    return {EXPORT_MANIFEST: sealed(manifest)} | files, forms
