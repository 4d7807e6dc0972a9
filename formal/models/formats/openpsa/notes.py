"""What the reader had to decide, with one sentence for all the places where it decided the same."""

from ...errors import Place, excerpt

_MOST_NAMED = 3


class Notes:
    """Each sentence keeps its first place, and the names of all that it concerns."""

    def __init__(self) -> None:
        self._found: dict[str, tuple[Place, dict[str, None]]] = {}

    def add(self, place: Place, sentence: str, subject: str) -> None:
        self._found.setdefault(sentence, (place, {}))[1][subject] = None

    def sentences(self) -> list[str]:
        return [
            f"{place}: {sentence} ({_listed([*subjects])})"
            for sentence, (place, subjects) in self._found.items()
        ]


def _listed(subjects: list[str]) -> str:
    named = ", ".join(name if name.isprintable() else excerpt(name) for name in subjects[:_MOST_NAMED])
    return named if len(subjects) <= _MOST_NAMED else f"{named} and {len(subjects) - _MOST_NAMED:,} more"
