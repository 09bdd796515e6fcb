"""Takes no mail: it deletes raw mail when the retention period is over."""
