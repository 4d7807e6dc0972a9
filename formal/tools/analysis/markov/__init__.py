"""The parts of a model whose components depend on each other, as Markov chains of guarded commands.

`wiring` says what can influence what, and `parts` cuts a model into independent pieces by it. `semantics`
gives each gate its meaning, from which `commands` makes a chain, with the reductions that `blanks` and
`symmetries` propose to the kernel. `solving` turns a part into a leaf of the static tree, and `measures`
has what takes the chain of a whole system.
"""
