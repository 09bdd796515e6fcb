"""Calls, locators, bands, QSOs and logs."""
