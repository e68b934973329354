"""The machines that evaluate, with their primitives, limits and counters."""
