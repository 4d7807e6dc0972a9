"""Lifetimes: distributions, moments, survival and hazard."""
