"""The Greek alphabet, by the names that Unicode and LaTeX give its letters."""

from __future__ import annotations

import re

__all__ = ["COMMANDS", "LETTERS", "in_greek"]

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_SMALL = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))

#: Each letter by its name, such as γ by "gamma" and Γ by "Gamma".
LETTERS = _SMALL | {name.capitalize(): letter.upper() for name, letter in _SMALL.items()}

#: LaTeX has no command for a letter that looks like a Latin one.
COMMANDS = {
    **{letter: "\\" + name for name, letter in LETTERS.items()},
    **{
        LETTERS[name]: rf"\mathrm{{{latin}}}"
        for name, latin in zip(
            "Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi".split(),  # noqa: SIM905
            "ABEZHIKMNOPTX",
            strict=True,
        )
    },
    "ο": "o", "ε": r"\varepsilon", "ϵ": r"\epsilon", "φ": r"\varphi", "ϕ": r"\phi", "ϑ": r"\vartheta",
    "ϖ": r"\varpi", "ϱ": r"\varrho", "ς": r"\varsigma", "ϰ": r"\varkappa",
    "\N{MICRO SIGN}": r"\mu", "\N{OHM SIGN}": r"\Omega",
}  # fmt: skip

_USUAL = {"lam": "λ", "eps": "ε"} | {
    name: _SMALL[name] for name in ("mu", "nu", "eta", "delta", "alpha", "beta", "omega")
}


def in_greek(words: str, beside: str = "") -> str:
    """The usual names of rates and parameters as their letters, but for a letter that stands `beside` them.

    >>> in_greek("lam1/(lam1 + mu) < slam"), in_greek("lam + mu", beside="lam + mu = μ")
    ('λ1/(λ1 + μ) < slam', 'λ + mu')
    """
    letters = {name: letter for name, letter in _USUAL.items() if letter not in beside}
    return re.sub(r"(?<!\w)[a-z]+(?![A-Za-z])", lambda name: letters.get(name[0], name[0]), words)
