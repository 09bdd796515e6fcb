-- The outbox as a queue with turns. `priority` and `delay` are the enums of storage/outbox.py.
-- `relay_id` is the name that the relay gave the mail, which may have replaced its Message-ID.
ALTER TABLE outbox ADD COLUMN priority INTEGER NOT NULL DEFAULT 0;
ALTER TABLE outbox ADD COLUMN delay TEXT NOT NULL DEFAULT '';
ALTER TABLE outbox ADD COLUMN relay_id TEXT NOT NULL DEFAULT '';
UPDATE outbox SET priority = 1 WHERE cause IS NULL OR kind IN ('confirm', 'replacement', 'forward');
UPDATE outbox SET priority = 2 WHERE kind IN ('check-report', 'reminder');
UPDATE outbox SET delay = 'outage' WHERE state = 'queued' AND attempts > 0;
CREATE INDEX outbox_turn ON outbox (priority, id) WHERE state = 'queued';
CREATE INDEX outbox_sent ON outbox (sent);
CREATE INDEX outbox_relay_id ON outbox (relay_id) WHERE relay_id != '';

-- One row about the robot itself: see storage/installation.py.
CREATE TABLE installation (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    seed BLOB NOT NULL,
    trusted_time TEXT,
    restored TEXT,
    catching_up INTEGER NOT NULL DEFAULT 0
);
INSERT INTO installation (id, seed) VALUES (1, randomblob(32));

-- Versions of the files in the home's rulebooks/: see storage/rulebooks.py.
CREATE TABLE rulebooks (
    name TEXT NOT NULL,
    reviewed INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (name, reviewed)
);
INSERT INTO rulebooks SELECT '', 0, x'' WHERE EXISTS (SELECT 1 FROM publications);
