"""Independence of families of events and of random variables."""
