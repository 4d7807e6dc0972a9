"""The lemmas that the decision procedures of `formal.tools.claims` apply."""
