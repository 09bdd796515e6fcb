"""The Trofei desk: takes logs, answers them, and knows which is in force."""
