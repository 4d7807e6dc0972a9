"""Claims about lifetimes with distributions: each measure gets a proved closed form, which leaves numbers."""
