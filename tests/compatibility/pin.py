"""The released public surface, and how today's differs from it.

    python -m tests.compatibility.pin [names | statements | flags | outputs]   list what has been broken
    python -m tests.compatibility.pin --write                                  pin today's, at a release

A part of the surface maps `group:item` to a word, a figure or a list of parameters.
"""

import json
import math
import sys
from pathlib import Path

from . import names, outputs

PIN = Path(__file__).with_name("released.json")
PARTS = ("names", "statements", "flags", "outputs")


def released(part):
    groups = json.loads(PIN.read_bytes())[part]
    return {f"{group}:{item}": value for group, items in groups.items() for item, value in items.items()}


def current(part, paths):
    if part == "names":
        return names.python_names(paths)
    return {"statements": names.statements, "flags": names.flags, "outputs": outputs.outputs}[part]()


def _call_shape(listed):
    """The names that go by position, those that go by keyword, the stars, and each one's default."""
    plain = [word.partition("=")[0] for word in listed]
    named = [word for word in plain if word[0] not in "*/"]
    end = next((at for at, word in enumerate(plain) if word[0] == "*"), len(plain))
    by_keyword = named[plain.index("/") :] if "/" in plain else named
    stars = {word.count("*") for word in plain if word[0] == "*" and word != "*"}
    defaults = dict(word.split("=", 1) for word in listed if "=" in word)
    return [word for word in plain[:end] if word != "/"], set(by_keyword), stars, defaults


def accepts_the_same_calls(old, new):
    (places, keywords, stars, defaults), (places_now, keywords_now, stars_now, defaults_now) = map(
        _call_shape, (old, new)
    )
    added = {*places_now, *keywords_now} - {*places, *keywords}
    return (
        (places_now if 1 in stars else places_now[: len(places)]) == places
        and keywords <= keywords_now
        and stars <= stars_now
        and defaults.items() <= defaults_now.items()
        and added <= defaults_now.keys()
    )


def _is_kept(old, new):
    if isinstance(old, list) and isinstance(new, list):
        return accepts_the_same_calls(old, new)
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-12)
    return old in (new, f"{new} (no variable)")


def broken(old, new):
    """A line for each thing that is gone or has changed. What has been added breaks nothing."""
    return [
        f"{key} was {value}, and is {new[key]}" if key in new else f"{key} is gone"
        for key, value in old.items()
        if key not in new or not _is_kept(value, new[key])
    ]


def _pinned_paths():
    return [key for key in released("names") if not any(sign in key.split(":")[1] for sign in " (")]


def _write():
    """One line for each group, so that a change to the pin shows where it lies."""
    paths = sorted({*names.public_paths(), *_pinned_paths()})  # a name stays when the manual drops it
    blocks = []
    for part in PARTS:
        groups = {}
        for key, value in sorted(current(part, paths).items()):
            group, item = key.split(":", 1)
            groups.setdefault(group, {})[item] = value
        lines = [
            f"{json.dumps(group)}:{json.dumps(items, separators=(',', ':'), ensure_ascii=False)}"
            for group, items in groups.items()
        ]
        blocks.append(f'"{part}":{{\n' + ",\n".join(lines) + "\n}")
    PIN.write_text("{\n" + ",\n".join(blocks) + "\n}\n", "utf-8")


if __name__ == "__main__":
    if sys.argv[1:] == ["--write"]:
        _write()
    else:
        lines = [
            line
            for part in sys.argv[1:] or PARTS
            for line in broken(released(part), current(part, _pinned_paths()))
        ]
        print("\n".join(lines) or "Nothing that was released has changed.")
        sys.exit(bool(lines))
