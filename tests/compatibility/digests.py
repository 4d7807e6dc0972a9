"""Digests of terms by their structure: no printer, bound name or Python module enters into one."""

import hashlib

from formal.kernel import Symbol, subterms


def _hashed(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _sort(sort):
    return (sort.name, *map(_sort, sort.args))


def _head(head):
    return (head.name, *map(_sort, (*head.params, head.result))) if isinstance(head, Symbol) else head


def digest(*roots):
    """Of terms or constants. A bound variable is an index, and a free one counts by its name."""
    known = {}
    for term in subterms(*(each for each in roots if not isinstance(each, Symbol))):
        known[term] = _hashed(_head(term.head), str(term.data), _sort(term.sort), *map(known.get, term.args))
    return _hashed(*(_head(each) if isinstance(each, Symbol) else known[each] for each in roots))[:10]
