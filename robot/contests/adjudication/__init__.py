"""Cross-checks the Trofei's contests, applies the manager's decisions, and reports to the entrants."""
