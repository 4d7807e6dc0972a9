"""Standard streams that take any text, and whose failure does not cut a command short."""

from __future__ import annotations

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, BinaryIO, TextIO, cast

from formal.cli.output import stop

#: What a shell reports of a program that SIGPIPE ends.
CLOSED_PIPE = 141


def _file_name(error: UnicodeError) -> tuple[bytes, int]:
    from formal.tools.reports.saving import encoded

    assert isinstance(error, UnicodeEncodeError)
    return encoded(error.object[error.start : error.end]), error.end


codecs.register_error("formal-file-name", _file_name)


class _Outlet(io.RawIOBase):
    """Passes bytes on to a stream until that fails; then it keeps the error, and drops the rest."""

    def __init__(self, stream: io.TextIOWrapper) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()

    def write(self, data: Any) -> int:
        left = bytes(data)
        try:
            while left and not self.error:  # an unbuffered stream may take only a part
                left = left[cast("BinaryIO", self._stream.buffer).write(left) :]
                self._stream.flush()
        except OSError as error:
            self.error = error
            # What is still in the buffer would fail again as Python exits.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self.fileno())
        return len(data)


def _guarded(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.flush()
    # UTF-8 for the mathematics, in any locale.
    return io.TextIOWrapper(_Outlet(stream), "utf-8", "formal-file-name", write_through=True)  # type: ignore[type-var]


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Let a command finish, and write its files, whatever befalls stdout and stderr.

    A result that did not get out then decides the exit status, so that 0 and 1 always come with their answer.
    Messages that did not get out change nothing.
    """
    results = _guarded(sys.stdout)
    with redirect_stdout(results), redirect_stderr(_guarded(sys.stderr)):
        try:
            yield
        except SystemExit as end:
            error = getattr(getattr(results, "buffer", None), "error", None)
            if error is None:
                raise
            if error.errno != errno.EPIPE:
                stop(f"cannot write the result to stdout: {error.strerror}")
            if end.code in (0, 1):
                raise SystemExit(CLOSED_PIPE) from None
            raise
