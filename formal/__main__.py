"""The program `formal`, and `python -m formal`."""

import atexit
import gc
import os
import sys
from contextlib import suppress

#: These run none of the user's Python, which might leave a file for the interpreter to close.
_QUICK_TO_LEAVE = ("analyze", "prove", "equiv", "simplify", "show", "search")


def run() -> None:
    """Run a command, and then spare it the time that Python takes to free every object."""
    status: object = None
    is_quick = bool(sys.argv[1:2]) and sys.argv[1] in _QUICK_TO_LEAVE

    @atexit.register  # first, so that it runs after whatever the command registers
    def leave() -> None:
        if isinstance(status, int) and is_quick:
            with suppress(AttributeError, OSError, ValueError):  # Python then reports it as usual
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)

    gc.disable()  # while the first modules are imported
    from formal.on_demand import load_on_demand

    if is_quick:
        load_on_demand()
    from formal.cli import main

    gc.enable()
    try:
        main(prog_name="formal")
    except SystemExit as end:
        status = end.code
        raise


if __name__ == "__main__":
    run()
