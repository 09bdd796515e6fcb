"""Carries mail between other servers and the one inbox and outbox. It reads none of it."""
