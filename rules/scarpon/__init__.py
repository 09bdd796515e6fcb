"""ScarponRadio: teams, their mountain outings, and the three rankings."""
