"""Looking after an installation: health, the mail's whereabouts, backups and personal data."""
