"""Fixtures shared by all the tests."""
