"""Every sentence that a person reads in a mail, in Italian and English."""
