"""The command line in a manager's mail: checked, confirmed, run, and answered."""
