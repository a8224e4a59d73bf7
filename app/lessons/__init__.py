"""Lessons: text files with a claim, a recipe for its figure, and a question."""
