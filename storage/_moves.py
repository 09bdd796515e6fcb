"""Where the released names of this package are now. Nothing in the project uses the old ones."""

NAMES = {"storage.notices:post": "storage._released:post"}
