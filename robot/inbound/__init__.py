"""Opens a raw mail: its sender, its files, and what was typed in it."""
