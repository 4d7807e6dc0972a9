"""What `prove`, `equiv` and `simplify` share."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, Protocol, TypeVar

import click

from formal.cli.output import FAILED, SUCCESS, UNDECIDED, print_json, stop

DEFAULT_SECONDS = 20.0
_Function = TypeVar("_Function", bound=Callable[..., Any])


def _seconds(_context: click.Context, _option: click.Parameter, value: float) -> float:
    if not (math.isfinite(value) and value > 0):
        raise click.BadParameter("give a positive number of seconds")
    return value


def timeout_option(default: float = DEFAULT_SECONDS) -> Callable[[_Function], _Function]:
    return click.option(
        "--timeout",
        type=float,
        default=default,
        callback=_seconds,
        metavar="SECONDS",
        help=f"Give up after so many seconds; {default:g} by default.",
    )


assume_option = click.option(
    "--assume", multiple=True, metavar="CLAIM", help="An assumption; may be repeated."
)


class FormulaCommand(click.Command):
    """A command whose argument may begin with a minus sign, as in "-x <= 0"."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        def is_formula(arg: str) -> bool:
            return (
                arg.startswith("-")
                and not arg.startswith("--")
                and len(arg) > 2
                and not arg.endswith(".toml")
            )

        return super().parse_args(
            ctx, ["\N{MINUS SIGN}" + arg[1:] if is_formula(arg) else arg for arg in args]
        )


class Answer(Protocol):
    @property
    def status(self) -> str: ...
    def lines(self) -> list[str]: ...
    def as_json(self) -> dict[str, Any]: ...


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    """End the command with status 2 if a claim or a model cannot be read."""
    try:
        yield
    except ValueError as error:
        from formal.models import ModelError
        from formal.tools.claims.language.nodes import ClaimError

        if not isinstance(error, ClaimError | ModelError):
            raise
        stop(error)


def finish(answer: Answer, as_json: bool, appendix: str | None = None) -> NoReturn:
    """Print the answer, and exit with the status that goes with it."""
    if as_json:
        print_json(answer.as_json())
    else:
        click.echo("\n".join([*answer.lines(), *(["", appendix.rstrip()] if appendix else [])]))
    raise SystemExit({"refuted": FAILED, "undecided": UNDECIDED}.get(answer.status, SUCCESS))
