-- ScarponRadio. A team is made of the manager's decisions, and its addresses are in addresses_on_file.

-- Every mail about an outing. Personal data: sender, and the calls in sheet and logs.
CREATE TABLE scarpon_submissions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    inbound INTEGER NOT NULL REFERENCES inbox (id),
    year INTEGER NOT NULL,
    team TEXT NOT NULL,  -- empty until a team of that name is registered
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    amends INTEGER REFERENCES scarpon_submissions (id),
    sheet JSON NOT NULL,
    logs JSON NOT NULL
);
CREATE INDEX scarpon_submissions_team ON scarpon_submissions (year, team);

-- What came with those mails. Personal data: file is as it was sent, metadata and all.
CREATE TABLE scarpon_files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    submission INTEGER NOT NULL REFERENCES scarpon_submissions (id),
    name TEXT NOT NULL,
    file INTEGER NOT NULL REFERENCES files (id),
    kind TEXT NOT NULL,  -- source, or picture until it becomes jpg, pdf or unpublishable
    clean INTEGER REFERENCES files (id)
);
CREATE INDEX scarpon_files_submission ON scarpon_files (submission);

-- Registrations that came by mail. Personal data: sender and form.
CREATE TABLE scarpon_requests (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    inbound INTEGER NOT NULL REFERENCES inbox (id),
    year INTEGER NOT NULL,
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    form JSON NOT NULL,
    state TEXT NOT NULL
);

-- The winners as the managers were last told them.
CREATE TABLE scarpon_winners (
    year INTEGER PRIMARY KEY,
    winners JSON NOT NULL,
    edition INTEGER NOT NULL
);
