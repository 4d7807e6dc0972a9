"""The systems of the papers, first for all rates and then at given ones."""
