"""The Trofei ARI VHF & Up. Paragraph numbers are those of the 2020 regulation."""
