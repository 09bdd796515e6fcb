"""Reminders before a log deadline, and the list of those who want none."""
