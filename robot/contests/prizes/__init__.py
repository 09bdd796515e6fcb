"""§19: asking the winners what to do with their prizes."""
