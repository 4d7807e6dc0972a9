"""All the trusted code. A `Theorem` comes from these rules and from nowhere else.

    assume, discharge, modus_ponens       hypotheses and implication            theorem.py
    instantiate, specialise, generalise   variables and quantifiers             theorem.py
    obtain, extensionality                witnesses; equality of functions      theorem.py
    axiom                                 recorded by name in all that follows  theorem.py
    induct                                naturals and datatypes                datatypes.py
    define                                structural recursion                  definitions.py
    solve                                 z3 answers unsat                      solver.py, smt.py
    ring                                  exact rational functions              ring.py
    enclose, calculate                    ball arithmetic; exact fractions      enclose.py
    count                                 weighted counts of circuits           count.py
    explore                               Markov chains of guarded commands     explore.py, chains.py
    remember, recall, repeat              theorems kept on disk                 store.py

Only the names in `__all__` are the kernel's interface; its other functions check less. The explore rule
is imported from its own module, since most commands have no need to load numpy.

>>> x = Var("x", REAL)
>>> positive = discharge(x > 1, solve(x * x > 1, [assume(x > 1)]))
>>> positive.conclusion is IMPLIES(x > 1, x * x > 1), positive.rests_on("axiom")
(True, [])
"""

from formal.kernel.count import (
    AT_LEAST,
    AT_LEAST_EQUATIONS,
    COUNTS,
    COUNTS_EQUATIONS,
    Count,
    OverBudget,
    count,
)
from formal.kernel.datatypes import PAIR, Constructor, constructors, datatype, field_sorts, induct
from formal.kernel.definitions import declare, define, primitive
from formal.kernel.enclose import ATAN, COS, EXP, LN, SIN, calculate, enclose
from formal.kernel.ring import ring
from formal.kernel.smt import Script
from formal.kernel.solver import Unproved, solve
from formal.kernel.sorts import (
    ALPHA,
    BETA,
    BOOL,
    INT,
    REAL,
    Fun,
    KernelError,
    List,
    Pair,
    Set,
    Sort,
    SortVar,
    is_set,
    new_sort,
)
from formal.kernel.store import recall, remember, repeat
from formal.kernel.terms import (
    ADD,
    AND,
    APPLY,
    CHOOSE,
    CONS,
    DIFF,
    DIV,
    EMPTY,
    EQ,
    EXISTS,
    FALSE,
    FLOOR,
    FORALL,
    IMPLIES,
    INTER,
    ITE,
    LE,
    LT,
    MUL,
    NEG,
    NIL,
    NOT,
    OR,
    SUB,
    SUBSET,
    TO_REAL,
    TRUE,
    UNION,
    And,
    ForAll,
    Lambda,
    Symbol,
    Term,
    Value,
    Var,
    free_variables,
    substitute,
    subterms,
    to_term,
)
from formal.kernel.theorem import (
    Theorem,
    assume,
    axiom,
    axioms,
    discharge,
    extensionality,
    generalise,
    genuine,
    instantiate,
    modus_ponens,
    obtain,
    specialise,
)

__all__ = [
    "ADD",
    "ALPHA",
    "AND",
    "APPLY",
    "ATAN",
    "AT_LEAST",
    "AT_LEAST_EQUATIONS",
    "BETA",
    "BOOL",
    "CHOOSE",
    "CONS",
    "COS",
    "COUNTS",
    "COUNTS_EQUATIONS",
    "DIFF",
    "DIV",
    "EMPTY",
    "EQ",
    "EXISTS",
    "EXP",
    "FALSE",
    "FLOOR",
    "FORALL",
    "IMPLIES",
    "INT",
    "INTER",
    "ITE",
    "LE",
    "LN",
    "LT",
    "MUL",
    "NEG",
    "NIL",
    "NOT",
    "OR",
    "PAIR",
    "REAL",
    "SIN",
    "SUB",
    "SUBSET",
    "TO_REAL",
    "TRUE",
    "UNION",
    "And",
    "Constructor",
    "Count",
    "ForAll",
    "Fun",
    "KernelError",
    "Lambda",
    "List",
    "OverBudget",
    "Pair",
    "Script",
    "Set",
    "Sort",
    "SortVar",
    "Symbol",
    "Term",
    "Theorem",
    "Unproved",
    "Value",
    "Var",
    "assume",
    "axiom",
    "axioms",
    "calculate",
    "constructors",
    "count",
    "datatype",
    "declare",
    "define",
    "discharge",
    "enclose",
    "extensionality",
    "field_sorts",
    "free_variables",
    "generalise",
    "genuine",
    "induct",
    "instantiate",
    "is_set",
    "modus_ponens",
    "new_sort",
    "obtain",
    "primitive",
    "recall",
    "remember",
    "repeat",
    "ring",
    "solve",
    "specialise",
    "substitute",
    "subterms",
    "to_term",
]  # fmt: skip
