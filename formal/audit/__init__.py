"""Evidence that "proved" is true, which rests neither on z3 nor on the kernel. None of it is trusted.

    obligations, replay, second_solver     each solver step again, on cvc5
    reals, regions, outcomes, numerics     the values that terms take
    evaluator, quantifiers                 what a term means on a concrete instance
    samples, search                        instances and counterexamples
    mutation                               false variants of a theorem, which must not be provable

Nothing here knows a theory: what the library's constants need is in a `Vocabulary`.
"""
