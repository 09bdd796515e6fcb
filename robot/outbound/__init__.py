"""Composing mail and sending it."""
