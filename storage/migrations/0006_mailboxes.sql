-- How far each IMAP mailbox has been read. No personal data: the names are the robot's own accounts.

CREATE TABLE mailboxes (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    uidvalidity INTEGER,
    last_uid INTEGER NOT NULL DEFAULT 0,
    polled TEXT,
    error TEXT NOT NULL DEFAULT ''
);

-- Mail that has been seen in a mailbox and is still to be fetched or, once stored, to be moved.
CREATE TABLE mailbox_uids (
    mailbox INTEGER NOT NULL REFERENCES mailboxes (id),
    uid INTEGER NOT NULL,
    stored INTEGER NOT NULL DEFAULT 0,
    failures INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (mailbox, uid)
);
