"""The Greek alphabet, by the names that Unicode and LaTeX give its letters."""

from __future__ import annotations

__all__ = ["COMMANDS", "LETTERS"]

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
