-- Every Trofei log that was ever submitted. Its id is the receipt number.
CREATE TABLE submissions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    inbound INTEGER REFERENCES inbox (id),
    origin TEXT NOT NULL,
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    file INTEGER NOT NULL REFERENCES files (id),
    file_name TEXT NOT NULL,
    position INTEGER NOT NULL,
    amends INTEGER REFERENCES submissions (id),
    changes JSON NOT NULL,
    contest TEXT,
    station TEXT NOT NULL,
    call TEXT NOT NULL,
    band TEXT,
    category TEXT,
    status TEXT NOT NULL,
    reasons JSON NOT NULL,
    qsos INTEGER NOT NULL,
    score INTEGER NOT NULL,
    claimed INTEGER,
    inert INTEGER NOT NULL,
    vouched INTEGER NOT NULL
);
CREATE INDEX submissions_contest ON submissions (contest, station);
CREATE INDEX submissions_sender ON submissions (sender);
CREATE INDEX submissions_amends ON submissions (amends) WHERE amends IS NOT NULL;

-- The contests and seasons whose results can no longer change.
CREATE TABLE finals (
    scope TEXT PRIMARY KEY,
    since TEXT NOT NULL
);
