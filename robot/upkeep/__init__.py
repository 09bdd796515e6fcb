"""Looking after the installation: doctor, status, backups, mail, personal data."""
