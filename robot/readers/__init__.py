"""Bytes to logs and tables."""
