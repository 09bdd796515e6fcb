"""Takes stations' logs, answers them, and knows which is in force."""
