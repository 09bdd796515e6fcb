-- The addresses that want no reminders. Personal data: `address`.
CREATE TABLE stopped (
    address TEXT PRIMARY KEY,
    since TEXT NOT NULL
);

-- The rounds of reminders that have been started.
CREATE TABLE reminder_rounds (
    contest TEXT NOT NULL,
    day TEXT NOT NULL,
    PRIMARY KEY (contest, day)
);

-- What each reader of a desk's digest has been told. Personal data: `address`.
CREATE TABLE digest_readers (
    desk TEXT NOT NULL,
    address TEXT NOT NULL,
    sent TEXT,
    notice INTEGER NOT NULL,
    marks JSON NOT NULL,
    pulse TEXT NOT NULL,
    PRIMARY KEY (desk, address)
);

-- Commands by mail, each waiting for its confirmation or done. Personal data: `address`, `items`.
CREATE TABLE confirmations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    desk TEXT NOT NULL,
    address TEXT NOT NULL,
    kind TEXT NOT NULL,
    items JSON NOT NULL,
    asked TEXT NOT NULL,
    expires TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'open'
);

-- Requests for corrections (§11.4c). Personal data: `address`, `text`, `answer`.
CREATE TABLE corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    scope TEXT NOT NULL,
    station TEXT NOT NULL,
    address TEXT NOT NULL,
    language TEXT NOT NULL,
    arrived TEXT NOT NULL,
    text TEXT NOT NULL,
    mails JSON NOT NULL,
    answer TEXT NOT NULL DEFAULT '',
    answered_by TEXT NOT NULL DEFAULT '',
    answered TEXT
);
CREATE INDEX corrections_scope ON corrections (scope);

-- The winners who are asked about their prizes (§19). Personal data: `address`, `delegate`.
CREATE TABLE prize_requests (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    scope TEXT NOT NULL,
    name TEXT NOT NULL,
    is_section INTEGER NOT NULL,
    prizes JSON NOT NULL,
    address TEXT NOT NULL,
    language TEXT NOT NULL,
    section TEXT NOT NULL,
    option TEXT,
    delegate TEXT NOT NULL DEFAULT '',
    source TEXT,
    chosen TEXT,
    withdrawn INTEGER NOT NULL DEFAULT 0,
    UNIQUE (scope, name)
);
