"""Rankings, their publication, and the site."""
