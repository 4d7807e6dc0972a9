"""Lists, numbers, analysis and probability: the mathematics beneath the dependability theories."""
