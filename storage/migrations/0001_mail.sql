-- What all the desks share.

CREATE TABLE inbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    desk TEXT NOT NULL,
    way TEXT NOT NULL,
    envelope_sender TEXT,
    arrived TEXT NOT NULL,
    size INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'new',
    outcome TEXT NOT NULL DEFAULT '',
    attempts INTEGER NOT NULL DEFAULT 0,
    replays INTEGER NOT NULL DEFAULT 0,
    fingerprint TEXT,
    sender TEXT NOT NULL DEFAULT '',
    subject TEXT NOT NULL DEFAULT '',
    message_id TEXT NOT NULL DEFAULT ''
);
CREATE INDEX inbox_state ON inbox (state, arrived, id);
CREATE INDEX inbox_fingerprint ON inbox (fingerprint) WHERE fingerprint IS NOT NULL;

CREATE TABLE inbox_raw (
    id INTEGER PRIMARY KEY REFERENCES inbox (id),
    raw BLOB NOT NULL
);

CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,
    reference TEXT NOT NULL UNIQUE,
    desk TEXT NOT NULL,
    kind TEXT NOT NULL,
    recipient TEXT NOT NULL,
    subject TEXT NOT NULL,
    language TEXT NOT NULL,
    topic TEXT NOT NULL,
    about TEXT NOT NULL,
    cause INTEGER REFERENCES inbox (id),
    created TEXT NOT NULL,
    expires TEXT,
    state TEXT NOT NULL DEFAULT 'queued',
    attempts INTEGER NOT NULL DEFAULT 0,
    next_try TEXT NOT NULL,
    failing_since TEXT,
    sent TEXT,
    error TEXT NOT NULL DEFAULT ''
);
CREATE INDEX outbox_state ON outbox (state, next_try);
CREATE INDEX outbox_recipient ON outbox (recipient, created);
CREATE INDEX outbox_cause ON outbox (cause);
CREATE INDEX outbox_topic ON outbox (topic, about);

CREATE TABLE outbox_raw (
    id INTEGER PRIMARY KEY REFERENCES outbox (id),
    raw BLOB NOT NULL
);

CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    sha256 TEXT NOT NULL UNIQUE,
    data BLOB NOT NULL
);

CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    argument TEXT NOT NULL,
    generation INTEGER NOT NULL DEFAULT 0,
    attempts INTEGER NOT NULL DEFAULT 0,
    due TEXT NOT NULL,
    error TEXT NOT NULL DEFAULT '',
    UNIQUE (kind, argument)
);

CREATE TABLE decisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    desk TEXT NOT NULL,
    scope TEXT NOT NULL,
    kind TEXT NOT NULL,
    target TEXT NOT NULL,
    data JSON NOT NULL,
    who TEXT NOT NULL,
    at TEXT NOT NULL,
    why TEXT NOT NULL,
    undone_by TEXT,
    undone_at TEXT,
    undone_why TEXT
);
CREATE INDEX decisions_scope ON decisions (desk, scope);

CREATE TABLE notices (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,
    desk TEXT NOT NULL,
    scope TEXT NOT NULL,
    catalogue TEXT NOT NULL,
    finding JSON NOT NULL,
    commands JSON NOT NULL,
    waits INTEGER NOT NULL,
    posted TEXT NOT NULL,
    settled TEXT
);
CREATE INDEX notices_waiting ON notices (desk) WHERE waits AND settled IS NULL;

CREATE TABLE addresses_on_file (
    id INTEGER PRIMARY KEY,
    desk TEXT NOT NULL,
    scope TEXT NOT NULL,
    station TEXT NOT NULL,
    part TEXT NOT NULL,
    address TEXT NOT NULL,
    since TEXT NOT NULL,
    by_manager INTEGER NOT NULL,
    UNIQUE (desk, scope, station, part, address)
);
CREATE INDEX addresses_on_file_address ON addresses_on_file (address);

CREATE TABLE holds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    desk TEXT NOT NULL,
    scope TEXT NOT NULL,
    station TEXT NOT NULL,
    part TEXT NOT NULL,
    kind TEXT NOT NULL,
    item INTEGER NOT NULL,
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'held',
    UNIQUE (kind, item)
);
CREATE INDEX holds_scope ON holds (desk, scope);
