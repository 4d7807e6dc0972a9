"""What uses the mathematics: the analysis of models, claims, the library's index, reports and the book."""
