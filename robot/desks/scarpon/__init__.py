"""The ScarponRadio desk: registrations, outings and their rankings."""
