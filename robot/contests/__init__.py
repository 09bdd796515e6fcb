"""The Trofei VHF & Up, a folder for each step from a log's arrival to its prize."""
