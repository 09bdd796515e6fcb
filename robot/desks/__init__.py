"""One desk per job, and what the desks share."""
