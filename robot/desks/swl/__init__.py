"""The listeners' desk: SWL logs at the Trofei address (§5)."""
