"""The checked library as a static site."""
