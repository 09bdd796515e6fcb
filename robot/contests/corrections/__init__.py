"""§11.4c: requests for corrections, and results that turn final."""
