-- Each contest's last cross-check. It is derived, so a row may be deleted at any time.
-- It has calls and QSO lines, but no names or addresses.
CREATE TABLE results (
    contest TEXT PRIMARY KEY,
    fingerprint TEXT NOT NULL,
    adjudication BLOB NOT NULL,
    announced TEXT  -- when the manager was last told of a result
);

-- A digest of the check report last mailed for each entry, so that a new edition mails only what changed.
CREATE TABLE check_reports (
    contest TEXT NOT NULL,
    station TEXT NOT NULL,
    band TEXT NOT NULL,
    edition INTEGER NOT NULL,
    digest TEXT NOT NULL,
    PRIMARY KEY (contest, station, band)
);
