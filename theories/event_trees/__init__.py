"""Event trees: nodes, branches, and the probability of disjoint outcomes."""
