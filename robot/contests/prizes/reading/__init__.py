"""Reads which option a winner's answer chooses."""
