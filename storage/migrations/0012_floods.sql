-- What became of a mail that brought nothing: `Screened` in storage/screening.py.
ALTER TABLE inbox ADD COLUMN screened TEXT NOT NULL DEFAULT '';
CREATE INDEX inbox_screened ON inbox (screened, arrived) WHERE screened != '';

-- Mail is counted against the sender who caused it.
CREATE INDEX inbox_from ON inbox (sender);
