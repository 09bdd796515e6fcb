"""One person's data: who they are, where it is, and exporting or erasing it (GDPR, articles 15 and 17)."""
