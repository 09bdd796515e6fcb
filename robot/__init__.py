"""All that touches the outside world."""
