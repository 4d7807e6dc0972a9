"""Which entries answer a search, and in what order. The book's search.js does the same, from `WORDING`."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from formal.tactics import Lemma, Theory
from formal.tactics.statements import Definition
from formal.tools.library.index import Library

# Patterns of folded text, and the one word that stands for each.
_SYNONYMS = {
    r"(?:k|m|\d+) (?:out of|out|of) (?:n|\d+)|\d+oo\d+|koon|vote|majority": "voting",
    r"mean time to failure|mean life(?:time)?|expected life(?:time)?": "mttf",
    r"survival function|survival|rel|reliabilities": "reliability",
    r"prob|probabilities|chance": "probability",
    r"indep|independence": "independent",
    r"avail": "availability",
    r"unavail": "unavailability",
    r"dist": "distribution",
    r"exp": "exponential",
    r"compl": "complement",
    r"struct|structures?": "system",
    r"standby": "spare",
    r"markov (?:chain|process|processes|model)s?|ctmc": "markov",
    r"ft": "fault tree",
    r"rbd": "block diagram",
}
_ASIDE = ("theories.claims", "theories.analysis", "theories.foundations.calculus", "case_studies")
_FILLERS = "a an the of for in to is are with what how do doe i formula theorem"
#: All that the book's search box needs, to read a query as `folded` does.
WORDING = {"synonyms": list(_SYNONYMS.items()), "fillers": _FILLERS.split()}
_SYNONYM = re.compile(f" (?:{'|'.join(f'({pattern})' for pattern in _SYNONYMS)})(?= )")
_STANDING_FOR = ["", *(f" {word}" for word in _SYNONYMS.values())]


class Document(NamedTuple):
    """The `folded` name, description and surroundings of an entry; all its text; and how central it is."""

    name: str
    description: str
    topic: str
    text: str
    weight: float


def folded(words: str) -> str:
    """The words in lower case, in the singular and one for all synonyms, with a space on either side.

    >>> folded("Two 2-out-of-3 gates"), folded("K_OUT_N")
    (' two voting gate ', ' voting ')
    """
    plain = " ".join(["", *re.findall(r"[^\W_]+", words.lower()), ""])
    plain = _SYNONYM.sub(lambda match: _STANDING_FOR[match.lastindex or 0], plain)
    return re.sub(r"s(?<=[a-z][^ su]s)(?= )", "", plain)


def topic_of(theory: Theory) -> str:
    """The words that every entry of a theory is about."""
    return " ".join([theory.title, *theory.module.split(".")[1:], theory.doc.split("\n\n")[0]])


def weights(library: Library) -> dict[Lemma | Definition, float]:
    """More for what a paper states or a chapter's summary names, and less for tools, calculus and cases."""
    cited = {lemma for result in library.results.values() for lemma in result.lemmas}
    found = {}
    for theory in library.theories:
        named = set(re.findall(r"`(\w+)", theory.doc))
        is_aside = theory.module.startswith(_ASIDE)
        for each in theory.entries:
            is_main = each in cited or each.name in named or isinstance(each, Definition)
            found[each] = (1.3 if is_main else 1) * (0.7 if is_aside else 1)
    return found


def _strength(word: str, each: Document) -> float:
    """A whole word counts for more than the start of one, and the name for more than the description."""
    fields = ((each.name, 3), (each.description, 2), (each.topic, 1))
    start = f" {word}" if len(word) > 3 else f" {word} "
    found = [worth * (1 if f" {word} " in field else 0.5) for field, worth in fields if start in field]
    return max(found, default=0) + 0.25 * sum(found)


def ranked(query: str, documents: Sequence[Document]) -> list[int]:
    """The places of the documents that hold every word, as it is typed or as it is meant, the best first.

    >>> pages = [Document(" spare ", " no and gate ", "", "", 1), Document(" and gate ", "", "", "", 1)]
    >>> ranked("AND gates", pages)
    [1, 0]
    """
    typed, phrase = query.lower().split(), folded(query)
    words = [word for word in phrase.split() if word not in _FILLERS.split()] or phrase.split()
    strengths = [[_strength(word, each) for word in words] for each in documents]
    rarity = [math.log(2 + len(documents) / (1 + sum(map(bool, it)))) for it in zip(*strengths, strict=True)]
    scores = {}
    for place, (each, found) in enumerate(zip(documents, strengths, strict=True)):
        if not ((words and all(found)) or all(word in each.text for word in typed)):
            continue
        named = each.name.split()
        score = sum(a * b for a, b in zip(found, rarity, strict=True)) / (sum(rarity) or 1)
        score += 2 * sum(word in words for word in named) / (len(named) or 1)
        score += (phrase in each.name) + (phrase in each.description)
        is_named = each.text.startswith(f"{query.strip().lower()} ") and phrase == each.name
        scores[place] = score * each.weight + 100 * is_named if typed else 0
    return sorted(scores, key=lambda place: -round(scores[place], 6))
