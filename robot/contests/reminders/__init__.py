"""Reminds entrants of a log deadline. The list of those who want no reminder is robot/core/stop.py."""
