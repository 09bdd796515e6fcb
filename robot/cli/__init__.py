"""The command line, in a shell or in a manager's mail. It parses, calls an operation and words the result."""

from robot.cli.root import cli, main

__all__ = ["cli", "main"]
