"""Loads the rulebooks and the table of sections: the packaged ones, and the installation's own."""
