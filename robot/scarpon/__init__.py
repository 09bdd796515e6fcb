"""ScarponRadio: teams, outings and standings."""
