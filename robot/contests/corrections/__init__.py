"""Takes requests for corrections, and turns results final (§11.4c)."""
