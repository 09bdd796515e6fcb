"""Turns codes and values into sentences, in Italian or English, by the templates in mailtemplates/."""
