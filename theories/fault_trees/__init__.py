"""Static fault trees: gates, their probabilities, and bounds."""
