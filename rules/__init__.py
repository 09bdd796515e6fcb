"""The regulations as pure functions: no I/O, no clock, no prose."""
