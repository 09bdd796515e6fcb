"""Builds the MIME of an outgoing mail, and reads it back."""
