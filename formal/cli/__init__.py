"""The command line. A command's module is imported only when the command runs, so that --help is instant."""

from __future__ import annotations

import atexit
import gc
import importlib
import os
from typing import Any

import click

from formal.cache import fresh
from formal.cli.output import stop
from formal.cli.streams import guarded_streams

__all__ = ["main"]

#: Each command is `command` in the module of this package that has its name.
COMMANDS = {
    "check": "Prove the papers' results, or a theory file of your own.",
    "show": "Show a theorem or definition, with its proof and what it rests on.",
    "search": "Find theorems and definitions by a word.",
    "analyze": "Compute proved figures for a model of your own.",
    "example": "Write out one of the shipped models.",
    "draw": "Draw a model as SVG.",
    "prove": "Prove a claim, or find a counterexample.",
    "equiv": "Prove two models the same, or show where they differ.",
    "simplify": "Reduce an expression or a model by the proved laws.",
    "book": "Write the checked library as a static site.",
    "mark": "Mark a student's proofs of the exercises.",
    "export": "Write the solver obligations beneath a theorem as SMT-LIB files.",
    "audit": "Test the axioms and hypotheses, and replay proofs on a second solver.",
}
#: These vouch for the library itself, so they take nothing from the disk.
_NEVER_RECALL = ("check", "audit", "export", "book", "mark")


def _fresh(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        ctx.find_root().with_resource(fresh())


_FRESH = click.Option(
    ["--fresh"], is_flag=True, expose_value=False, callback=_fresh, help="Recall no theorem from the disk."
)


def _tune_process() -> None:
    """For a command only: a program that imports `formal` keeps its own settings."""
    # Imports and proofs make many lasting objects and few cycles, so collecting early, or at exit, is wasted.
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)
    # An idle thread of numpy's BLAS spins for 2²⁰ cycles before it sleeps, and not for a tenth of a second.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        _tune_process()
        with guarded_streams():
            return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            from formal.models.spelling import intended

            meant = intended(cmd_name, COMMANDS)
            ctx.fail(f"No such command {cmd_name!r}.{f' Did you mean {meant}?' if meant else ''}")
        if cmd_name in _NEVER_RECALL:
            ctx.with_resource(fresh())
        command: click.Command = importlib.import_module(f"formal.cli.{cmd_name}").command
        if _FRESH not in command.params and cmd_name not in ("example", "draw"):  # those prove nothing
            command.params.append(_FRESH)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except click.NoSuchOption as error:
            from formal.models.spelling import intended

            # click offers any flag that looks alike, such as --mttf for --mttr.
            name, offered = error.option_name, error.possibilities or []
            meant = [flag for flag in offered if flag.startswith(name) or flag == intended(name, offered)]
            raise click.NoSuchOption(name, possibilities=meant, ctx=error.ctx) from None
        except OSError as error:  # a file that was not saved, or whatever else the system refuses
            stop(error)
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(130)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="formal-dependability")
def main() -> None:
    """Proof-checked dependability analysis.

    Exit status: 0 success or proved; 1 refuted, or a proof failed; 2 bad or unsupported input, or a
    result that cannot be written; 3 undecided within the budget.
    """
