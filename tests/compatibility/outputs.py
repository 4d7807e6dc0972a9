"""What the commands give for a user's stored files: exit statuses, JSON keys and figures."""

import json
import re
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir, contextmanager, nullcontext
from pathlib import Path
from unittest import mock

from click.testing import CliRunner

import formal
from formal.cli import main

STORED = Path(__file__).with_name("stored")
#: The figures of these are pinned too.
ANALYSES = (
    "analyze laws.toml",
    "analyze written.toml",
    "analyze gates.toml",
    "analyze dynamic.toml",
    "analyze trees.toml",
    "analyze written_trees.toml",
    "analyze pair.toml --set lam=1e-3 --mttf --formula --cut-sets --importance --explain",
    "analyze pair.toml --rates rates.csv --time 10 20",
)
OTHERS = (
    "example",
    "example capacitor -o capacitor.toml",
    "draw no_data.toml -o no_data.svg",
    "search OR_FT_gate",
    "show drbd.table6.12",
    "check my_theory.py",
    "mark",
    "mark answers.py --sheet sheet.py",
    "prove 'X * Y == Y * X'",
    "prove 'x * x >= x'",
    "prove 'P(A & B) == P(A) * P(B)'",
    "equiv pair.toml no_data.toml",
    "simplify 'X * (X + Y)'",
    "export drbd.table6.12 exported",
    "audit drbd.table6.12 --replay --jobs 1",
    "audit one_add_le_exp --jobs 1",
    "book site --jobs 1",
)
#: The keys beneath these are a user's names, or files.
_NAMED_BY_DATA = re.compile(r"\.(values|files|added_axioms|methods)$|^\.(counterexample|exact)$")
_FIGURE = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?|inf")


def _keys(value, path, named_by_data):
    if isinstance(value, list):
        for each in value:
            yield from _keys(each, f"{path}[]", named_by_data)
    elif isinstance(value, dict) and not (named_by_data and _NAMED_BY_DATA.search(path)):
        for key, each in value.items():
            yield f"{path}.{key}"
            yield from _keys(each, f"{path}.{key}", named_by_data)


def _figures(row, label):
    for key, value in row.items():
        if _FIGURE.fullmatch(str(value)) and not key.endswith(("lower", "upper", "time")):
            yield f"{label} {key}", float(value)
    for each in row.get("importance", ()):
        yield from _figures(each, f"{label} {each['event']}")
    for each in row.get("cut_sets", ()):
        yield from _figures(each, f"{label} {'&'.join(sorted(each['events']))}")


@contextmanager
def _empty_book():
    """A book with no pages has the keys of a whole one, which takes minutes."""
    from formal.tools.book import contents, site

    index = sys.modules[formal.InputError.__module__]
    with (
        mock.patch.object(index, "library", lambda: index.Library([])),
        mock.patch.object(contents.Contents, "of_kind", lambda *_: []),
        mock.patch.object(site.Book, "files", lambda *_: {}),
    ):
        yield


def outputs():
    """Run every command on a copy of the stored files."""
    found = {}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(STORED, folder, dirs_exist_ok=True)
        for line in (*ANALYSES, *OTHERS):
            words = shlex.split(line)
            with _empty_book() if words[0] == "book" else nullcontext():
                result = CliRunner().invoke(main, [*words, "--json"], catch_exceptions=False)
            found[f"exit status:{line}"] = str(result.exit_code)
            print(result.stderr, end="", file=sys.stderr)
            data = json.loads(result.stdout or "{}")
            found |= {f"JSON of {words[0]}:{key}": "key" for key in _keys(data, "", words[0] != "show")}
            for row in [*data.get("results", ()), *data.get("sequences", ())] if line in ANALYSES else ():
                name = row.get("top") or f"{row['initiating_event']}/{row['sequence']}"
                found |= _figures(row, f"{line}:{name} at {float(row['time'] or 0):g}")
        manifest = json.loads(Path("exported/manifest.json").read_bytes())
    return found | {f"manifest of export:{key}": "key" for key in _keys(manifest, "", True)}
