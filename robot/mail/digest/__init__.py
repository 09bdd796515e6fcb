"""The daily mail to managers and organisers."""
