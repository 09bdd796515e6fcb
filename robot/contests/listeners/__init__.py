"""Listeners' logs (§5)."""
