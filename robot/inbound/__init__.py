"""The ways in, and finding the sender, the words and the files in a mail."""
