"""What everything may use: the clock, limits, locks, and text made harmless."""
