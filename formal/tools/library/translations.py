"""The library's statements in the notation of other tools."""

from __future__ import annotations

from collections.abc import Iterator

from formal.tactics.statements import Definition, Lemma, Result
from formal.tools.library.index import library_with

NOTATIONS = ("sympy", "z3", "latex")


def translated(name: str, notation: str) -> dict[str, str]:
    """The text of a definition, a theorem, or each theorem of a result, by name. Theorems are proved first.

    For z3 it is an SMT-LIB script, which `z3.parse_smt2_string` reads.

    >>> translated("OR_FT_gate", "sympy")
    {'OR_FT_gate': 'Eq(OR_FT_gate(L), union_list(L))'}
    """
    found = library_with(name).find(name)
    entries = found.lemmas if isinstance(found, Result) else [found]
    return {each.name: "\n".join(_lines(each, notation)) for each in entries}


def _lines(entry: Lemma | Definition, notation: str) -> Iterator[str]:
    theorems = entry.equations if isinstance(entry, Definition) else [entry.theorem]
    if notation == "latex":
        from formal.render.latex import statement_latex

        yield from (statement_latex(each.conclusion) for each in theorems)
    elif notation == "sympy":
        from formal.tactics.exchange.as_sympy import to_sympy

        yield from map(str, to_sympy(entry) if isinstance(entry, Definition) else [to_sympy(entry)])
    else:
        from formal.tactics.exchange.as_z3 import as_script

        yield as_script(entry)
