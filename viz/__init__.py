"""Graphs, traces and comparisons as pictures."""
