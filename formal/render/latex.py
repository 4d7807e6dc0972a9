"""Terms as LaTeX. Users' names stay text."""

from __future__ import annotations

import re

from formal.kernel import Symbol, Term, Theorem
from formal.render.greek import COMMANDS
from formal.render.layout import Box, indexed, layout, ranges

__all__ = ["escape", "latex", "statement_latex"]

_SIGNS = {
    "⟹": r"\implies", "⟺": r"\iff", "∧": r"\land", "∨": r"\lor", "¬": r"\lnot", "∀": r"\forall",
    "∃": r"\exists", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "∈": r"\in", "⊆": r"\subseteq",
    "⊑": r"\sqsubseteq", "∪": r"\cup", "∩": r"\cap", "∖": r"\setminus", "∅": r"\emptyset", "⋃": r"\bigcup",
    "⋂": r"\bigcap", "∑": r"\sum", "∏": r"\prod", "∫": r"\int", "·": r"\cdot", "−": "-", "∞": r"\infty",
    "↦": r"\mapsto", "→": r"\to", "⌊": r"\lfloor", "⌋": r"\rfloor", "…": r"\dots", "ℝ": r"\mathbb{R}",
    "▷": r"\triangleright", "⊵": r"\trianglerighteq", "√": r"\surd",
    "⟨": r"\langle", "⟩": r"\rangle", "′": "'", "⁺": "^{+}", "⁻": "^{-}", "²": "^{2}", "~": r"\sim",
    "{": r"\{", "}": r"\}", "_": r"\_",
    "^": r"\hat{}", "\\": r"\backslash", "#": r"\#", "$": r"\$", "%": r"\%", "&": r"\&", " ": "\\ ",
    "↑": r"\uparrow", "ℤ": r"\mathbb{Z}", "ℕ": r"\mathbb{N}", **COMMANDS,
}  # fmt: skip
_IN_TEXT = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}


def escape(name: str) -> str:
    r"""Any text, as upright text inside a formula.

    >>> print(escape("50% of $x_1"))
    \text{50\% of \$x\_1}
    """
    plain = re.sub(
        r"[\\^~{}#$%&_]", lambda match: _IN_TEXT.get(match[0], "\\" + match[0]), " ".join(name.split())
    )
    # A text font has no Greek letters, so they step out of the text.
    pieces = filter(None, re.split(f"([{''.join(COMMANDS)}])", plain))
    written = (f"{{{COMMANDS[each]}}}" if each in COMMANDS else rf"\text{{{each}}}" for each in pieces)
    return "".join(written) or r"\text{}"


def _signs(signs: str) -> str:
    return "".join(f"{_SIGNS[each]} " if each in _SIGNS else each for each in signs)


def _formula(box: Box) -> str:
    parts = [_formula(part) for part in box.parts]
    match box.kind:
        case "brackets":
            return rf"\left({parts[0]}\right)"
        case "fraction":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "power":
            return f"{{{parts[0]}}}^{{{parts[1]}}}"
        case "limits" | "subscript":
            return parts[0] + "".join(f"{mark}{{{end}}}" for mark, end in zip("_^", parts[1:], strict=False))
        case "operator":
            # TeX spaces a sign by itself; only the gaps around words need keeping.
            spaced = box.text.strip() in ("", ".", "|") or box.text.strip().isalpha()
            return _signs(box.text if spaced else box.text.strip())
        case "variable" | "constant":
            if short := indexed(box.text):
                letter, index, primes = short
                return _signs(letter + primes) + (rf"_{{\mathrm{{{index}}}}}" if index else "")
            return escape(box.text)
    return box.text + "".join(parts)


def latex(term: Term, spell: Symbol | None = None) -> str:
    r"""A term for LaTeX's mathematics mode, with the amsmath and amssymb packages.

    >>> from formal.kernel import EXP, REAL, Var
    >>> print(latex(EXP(-Var("lam1", REAL)) / 2))
    \frac{{e}^{- \lambda _{\mathrm{1}}}}{2}
    """
    return _formula(layout(term, spell)).strip()


def statement_latex(value: Term | Theorem) -> str:
    r"""A term, or a theorem after its hypotheses and a turnstile; then the ranges of its variables.

    >>> from formal.kernel import BOOL, Var, assume
    >>> print(statement_latex(assume(Var("Q", BOOL))))
    Q \vdash Q
    """
    if isinstance(value, Term):
        return latex(value) + _where(value)
    given = r",\ ".join(sorted(map(latex, value.hypotheses)))
    return rf"{given} \vdash {latex(value.conclusion)}{_where(value.conclusion, *value.hypotheses)}".lstrip()


def _where(*terms: Term) -> str:
    box = ranges(*terms)
    return rf",\quad \text{{where }} {_formula(box).strip()}" if box else ""
