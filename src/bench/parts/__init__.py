"""Measurements that have no peer. Each has run(runs, row), which prints a table."""
