"""The error of a command that cannot be done as given."""


class Refused(Exception):
    """Its message tells the manager why, and what to do instead."""
