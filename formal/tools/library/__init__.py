"""The index of the theories: checking, showing, searching and auditing them."""
