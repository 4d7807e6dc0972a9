"""Writing results to files without destroying anything that a user made or changed.

A file is replaced only while it is as this tool wrote it: a drawing or a report by the stamp in its last
line, a book or an export by its manifest. It is replaced whole or not at all, and keeps its mode.
Every failure is a `NotSaved`.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import stat
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

BOOK_MANIFEST = ".formal-book.json"
EXPORT_MANIFEST = "manifest.json"
_STAMP = b"<!-- Written by formal, and replaced by it only while unchanged: %s -->\n"
_MOST_NAMED = 5


class NotSaved(OSError):
    """A file cannot be written. The message says which, and why."""


class Occupied(NotSaved):
    """A file is in the way that is not as this tool wrote it."""


def encoded(text: str) -> bytes:
    r"""UTF-8, also of a file name that the locale could not decode. A byte that is no UTF-8 is escaped.

    >>> encoded("caf\udcc3\udca9.toml").decode(), encoded("caf\udce9.toml")
    ('café.toml', b'caf\\udce9.toml')
    """
    try:
        return text.encode()
    except UnicodeEncodeError:
        mended = re.sub(
            "[\udc80-\udcff]+",
            lambda run: run[0].encode(errors="surrogateescape").decode(errors="surrogateescape"),
            text,
        )
        return mended.encode(errors="backslashreplace")  # in JSON, this escape gives the name back


def digest(content: str | bytes) -> str:
    """SHA-256 of what is written for this content.

    >>> digest("")[:8]
    'e3b0c442'
    """
    return hashlib.sha256(encoded(content) if isinstance(content, str) else content).hexdigest()


@contextmanager
def _writing(what: object) -> Iterator[None]:
    try:
        yield
    except NotSaved:
        raise
    except OSError as error:
        raise NotSaved(f"cannot write {what}: {error.strerror or error}") from error


def _create(path: Path, content: bytes, like: Path | None = None) -> None:
    """A new file. Its mode and owner are those of `like` if that exists, and else follow the umask."""
    old = like.stat() if like and like.exists() else None
    mode = stat.S_IMODE(old.st_mode) if old else 0o666
    file = open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    try:
        with file:
            file.write(content)
        if old:
            # Only root may give a file away, but anyone may keep a group of theirs.
            for owner in ((-1, old.st_gid), (old.st_uid, -1)) if hasattr(os, "chown") else ():
                with suppress(OSError):
                    os.chown(path, *owner)
            if stat.S_IMODE(path.stat().st_mode) != mode:
                path.chmod(mode)
    except BaseException:
        path.unlink()  # half a file would later pass for the user's own
        raise


@contextmanager
def _drafts(contents: Mapping[Path, bytes]) -> Iterator[dict[Path, Path]]:
    """For each path a finished file beside it, to be renamed: a full disk shows before any loss."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            draft = path.with_name(f".formal-{os.urandom(6).hex()}")
            _create(draft, content, like=path)
            drafts[path] = draft
        yield drafts
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _replace(path: Path, content: bytes) -> None:
    with _drafts({path: content}) as drafts:
        drafts[path].replace(path)


def _plain_content(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() and not path.is_symlink() else None


# One file.


def _stamp(content: bytes) -> bytes:
    return _STAMP % digest(content)[:16].encode()


def stamped(markup: str) -> str:
    """SVG or HTML with a last line by which `save` knows it again.

    >>> stamped("<svg/>")
    '<svg/><!-- Written by formal, ... -->\\n'
    """
    return markup + _stamp(encoded(markup)).decode()


def save(path: Path, text: str) -> None:
    """Write a new file, or replace a stamped one that nobody has edited. A link to such a one stays a link.

    >>> with tempfile.TemporaryDirectory() as place:
    ...     save(Path(place, "a.svg"), "mine")
    ...     save(Path(place, "a.svg"), "another")
    Traceback (most recent call last):
    formal.tools.reports.saving.Occupied: ...a.svg exists, and is not as this tool wrote it; ...
    """
    content = encoded(text)
    with _writing(path):
        if not os.path.lexists(path):
            _create(path, content)
            return
        old = path.read_bytes() if path.is_file() else None
        if old == content:
            return
        length = len(_stamp(b""))
        if old is None or old[-length:] != _stamp(old[:-length]):
            raise Occupied(
                f"{path} exists, and is not as this tool wrote it; choose another name or remove it"
            )
        _replace(path.resolve(), content)


# A folder of files.

#: For each file's name, the digests of what this tool may have left there.
_Record = Mapping[str, list[str]]


def _is_ours(path: Path, recorded: _Record) -> bool:
    content = _plain_content(path) if path.name in recorded else None
    return content is not None and digest(content) in recorded[path.name]


def _in_the_way(folder: Path, names: Iterable[str], recorded: _Record) -> list[str]:
    return [
        name for name in names if os.path.lexists(folder / name) and not _is_ours(folder / name, recorded)
    ]


def _book_record(folder: Path) -> dict[str, list[str]]:
    path = folder / BOOK_MANIFEST
    if not os.path.lexists(path):
        return {}
    try:
        files = json.loads(path.read_bytes())["files"]
        return {name: [*map(str, digests)] for name, digests in files.items() if Path(name).name == name}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise Occupied(f"{path} is not as this tool wrote it; choose another folder") from None


def require_room(folder: Path, names: Iterable[str]) -> None:
    """Raise `NotSaved` unless these files of a book can be written there. Nothing is changed.

    >>> require_room(Path(__file__), ["index.html"])
    Traceback (most recent call last):
    formal.tools.reports.saving.Occupied: ... is not a folder
    """
    with _writing(f"into {folder}"):
        existing = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
        if not existing.is_dir():
            raise Occupied(f"{existing} is not a folder")
        if taken := _in_the_way(folder, names, _book_record(folder)):
            more = len(taken) - _MOST_NAMED
            listed = ", ".join(taken[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
            raise Occupied(
                f"{folder} holds {listed}, which this tool did not write or which has been edited since. "
                "Nothing was written. Choose another folder, or move what is in the way."
            )
        tempfile.TemporaryFile(dir=existing).close()


def save_book(folder: Path, files: Mapping[str, str]) -> None:
    """Write the files, and remove the unedited ones of an earlier run that are no longer among them.

    >>> with tempfile.TemporaryDirectory() as place:
    ...     save_book(Path(place), {"a.html": "one"})
    ...     save_book(Path(place), {"b.html": "two"})
    ...     sorted(os.listdir(place))
    ['.formal-book.json', 'b.html']
    """

    def record(digests: _Record) -> None:
        _replace(folder / BOOK_MANIFEST, json.dumps({"files": digests}, indent=1).encode())

    require_room(folder, files)
    with _writing(f"into {folder}"):
        folder.mkdir(parents=True, exist_ok=True)
        before, after = _book_record(folder), {name: [digest(text)] for name, text in files.items()}
        # Old and new both count as ours until all is written, so that an interrupted run can be repeated.
        record({name: before.get(name, []) + after.get(name, []) for name in before | after})
        for name, text in files.items():
            _replace(folder / name, encoded(text))
        for name in before.keys() - after.keys():
            if _is_ours(folder / name, before):
                (folder / name).unlink()
        record(after)


def sealed(manifest: Mapping[str, object]) -> str:
    """An export's manifest with its own digest, by which a later export knows that nobody has edited it.

    >>> list(json.loads(sealed({"files": {}})))
    ['files', 'sha256']
    """
    as_read = json.loads(encoded(json.dumps(manifest, ensure_ascii=False)))
    return json.dumps(as_read | {"sha256": digest(json.dumps(as_read))}, indent=1, ensure_ascii=False) + "\n"


def _export_record(folder: Path) -> dict[str, list[str]]:
    with suppress(OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        content = _plain_content(folder / EXPORT_MANIFEST) or b""
        manifest = {key: value for key, value in json.loads(content).items() if key != "sha256"}
        if encoded(sealed(manifest)) == content:
            present = {each.name for each in folder.glob("obligation-*.smt2")} & manifest["files"].keys()
            return {EXPORT_MANIFEST: [digest(content)]} | {
                name: [manifest["files"][name]] for name in present
            }
    return {}


def save_export(folder: Path, files: Mapping[str, str]) -> None:
    """Put these files, a `sealed` manifest among them, in place of what is unedited of an earlier export.

    >>> with tempfile.TemporaryDirectory() as place:
    ...     for target in ("one", "two"):
    ...         save_export(Path(place), {EXPORT_MANIFEST: sealed({"target": target, "files": {}})})
    ...     json.loads(Path(place, EXPORT_MANIFEST).read_text())["target"]
    'two'
    """
    with _writing(f"to {folder}"):
        before = _export_record(folder)
        harmless = {name: [*before.get(name, []), digest(text)] for name, text in files.items()}
        if taken := _in_the_way(folder, files, harmless):
            raise Occupied(
                f"{folder / taken[0]} exists, and is not as an export wrote it; choose another folder"
            )
        folder.mkdir(parents=True, exist_ok=True)
        with _drafts({folder / name: encoded(text) for name, text in files.items()}) as drafts:
            # The manifest changes between old files and new, to vouch for what an interruption leaves.
            for name in before.keys() - {EXPORT_MANIFEST}:
                if _is_ours(folder / name, before):
                    (folder / name).unlink()
            for path in sorted(drafts, key=lambda each: each.name != EXPORT_MANIFEST):
                drafts[path].replace(path)
