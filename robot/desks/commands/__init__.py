"""Commands by mail: those for anyone, and the managers."""
