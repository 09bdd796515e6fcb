"""What the contests, the awards and ScarponRadio share. It knows them only as plugins."""
