"""The mail door: takes each mail from the inbox to its handler, and writes the digests."""
