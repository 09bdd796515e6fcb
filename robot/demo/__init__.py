"""`ari-robot demo`: the real service in a scratch home, and the mail that it really sends."""
