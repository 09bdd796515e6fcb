-- Every listener's log that was ever submitted, a row per band. Its id is the receipt number.
-- Personal data: `sender`, and the file.
CREATE TABLE swl_submissions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    inbound INTEGER REFERENCES inbox (id),
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    file INTEGER NOT NULL REFERENCES files (id),
    file_name TEXT NOT NULL,
    amends INTEGER REFERENCES swl_submissions (id),
    contest TEXT,
    station TEXT NOT NULL,
    locator TEXT NOT NULL,
    band TEXT,
    status TEXT NOT NULL,
    reasons JSON NOT NULL,
    qsos INTEGER NOT NULL,
    score INTEGER NOT NULL,
    inert INTEGER NOT NULL
);
CREATE INDEX swl_submissions_contest ON swl_submissions (contest);
CREATE INDEX swl_submissions_sender ON swl_submissions (sender);
-- So that a receipt number never names both a station's log and a listener's.
INSERT INTO sqlite_sequence (name, seq) VALUES ('swl_submissions', 900000);
