"""Claims that a user types: proved, refuted or simplified. The lemmas that this takes stand here too."""
