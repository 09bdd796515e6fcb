"""The regulations as pure functions: no I/O, no clock, no prose."""

from rules import _forward, _moves

_forward.install(_moves.MODULES, _moves.NAMES)
