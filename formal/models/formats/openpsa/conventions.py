"""The elements that the standard leaves open, or that tools read in different ways, and our reading."""

from ...deviates import STANDS_FOR_ITS_MEAN
from .document import Element
from .notes import Notes

_NEED_NO_CONVERSION = ("hours", "hours-1", "demands", "bool", "int", "float")
_OTHER_UNITS = ("years", "years-1", "fit")
_BY_ARITY = {
    ("lognormal-deviate", 2): (
        "a <lognormal-deviate> of two arguments is read as SCRAM reads it: they are the mean and the "
        "standard deviation of the logarithm. For a mean and an error factor, add the confidence level"
    ),
    ("periodic-test", 4): "at the very instant of a test, a <periodic-test> has its value from just before",
    ("periodic-test", 11): (
        "in a <periodic-test>, a bad restart can follow a repair but not a test alone, as in SCRAM"
    ),
    ("define-house-event", 0): "a house event without a value is false",
}
_HISTOGRAM = (
    "a <histogram> is read as SCRAM reads it: a bin is an upper edge and a weight, and the value is the "
    "weighted mean of the midpoints. The standard's formula differs: it averages the bins' second "
    "numbers, weighted by their widths"
)
_CHAINS = {
    "iff": (
        "an <iff> of more than two arguments is a chain, as in the standard: it holds when an even number "
        "of them are false, which is not the same as all being equal"
    ),
    "xor": (
        "an <xor> of more than two arguments is a chain, as in the standard: it holds when an odd number "
        "of them are true, which is not the same as exactly one"
    ),
}


def note_conventions(container: Element, notes: Notes, owner: str = "") -> None:
    """Note each such element within the container, by the name of the definition that holds it."""
    for element in container.children:
        tag, count = element.tag, len(element.children)
        name = element.attributes.get("name", owner) if tag.startswith("define-") else owner
        if tag.endswith("-deviate") or tag == "histogram":
            notes.add(element.place, STANDS_FOR_ITS_MEAN, name)
        if tag == "histogram":
            notes.add(element.place, _HISTOGRAM, name)
        elif tag in _CHAINS and count > 2:
            notes.add(element.place, _CHAINS[tag], name)
        elif (tag, count) in _BY_ARITY:
            notes.add(element.place, _BY_ARITY[tag, count], name)
        elif tag in ("parameter", "define-parameter"):
            _note_unit(element, notes)
        elif tag == "define-functional-event" and count:
            sentence = "what a functional event holds is ignored: only what its paths collect counts"
            notes.add(element.place, sentence, name)
        elif tag == "members":
            for member in element.children:
                if member.children:
                    sentence = "what a member of a common-cause group holds is ignored: <distribution> counts"
                    notes.add(member.place, sentence, member["name"])
        if count:
            note_conventions(element, notes, name)


def _note_unit(element: Element, notes: Notes) -> None:
    unit = element.attributes.get("unit") or "float"
    if unit in _OTHER_UNITS:
        sentence = f"the unit {unit} is not converted: the number is used as written, and time is in hours"
        notes.add(element.place, sentence, element["name"])
    elif unit not in _NEED_NO_CONVERSION:
        sentence = "a unit that the standard does not have is not converted: the number is used as written"
        notes.add(element.place, sentence, f"{element['name']} in {unit}")
