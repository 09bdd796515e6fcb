-- The register of special codes. `section` is an ASC, or empty.
CREATE TABLE sascs (
    code TEXT PRIMARY KEY,
    call TEXT NOT NULL,
    section TEXT NOT NULL,
    first_day TEXT NOT NULL,
    last_day TEXT NOT NULL,
    event TEXT NOT NULL
);

-- Requests for a SASC. Personal data: `sender`, and the name and calls in `form`.
CREATE TABLE sasc_requests (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    sender TEXT NOT NULL,
    language TEXT NOT NULL,
    form JSON NOT NULL,
    code TEXT NOT NULL,
    state TEXT NOT NULL
);

-- Applications for an award. Personal data: `sender`, `call`, `station`, `name` and `claims`.
-- An empty `award` or `call`, or a NULL `endorsement`, has been asked for.
-- `status`, `level` and `count` are the verdict as last told; it is derived again whenever it matters.
CREATE TABLE award_applications (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    award TEXT NOT NULL,
    call TEXT NOT NULL,
    station TEXT NOT NULL,
    name TEXT NOT NULL,
    endorsement TEXT,
    listener INTEGER NOT NULL,
    held INTEGER NOT NULL DEFAULT 0,
    replaced_by INTEGER,
    status TEXT,
    level TEXT,
    count INTEGER NOT NULL DEFAULT 0,
    claims JSON NOT NULL
);
CREATE INDEX award_applications_station ON award_applications (station);
CREATE INDEX award_applications_sender ON award_applications (sender);

-- Diplomas. The number of a withdrawn one is not given again.
CREATE TABLE diplomas (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    award TEXT NOT NULL,
    number INTEGER NOT NULL,
    application INTEGER NOT NULL REFERENCES award_applications (id) ON DELETE CASCADE,
    level TEXT NOT NULL,
    count INTEGER NOT NULL,
    codes JSON NOT NULL,
    granted TEXT NOT NULL,
    withdrawn INTEGER NOT NULL DEFAULT 0,
    UNIQUE (award, number)
);
CREATE INDEX diplomas_application ON diplomas (application);

-- What one mail brought for one SASC. Personal data: `sender`.
CREATE TABLE activator_logs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL,
    sender TEXT NOT NULL,
    arrived TEXT NOT NULL,
    qsos INTEGER NOT NULL,
    late INTEGER NOT NULL,
    held INTEGER NOT NULL DEFAULT 0,
    discarded INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX activator_logs_code ON activator_logs (code);

-- `call` is a base call; `minute` counts from midnight, and is -1 for a QSO with no time.
CREATE TABLE activator_qsos (
    log INTEGER NOT NULL REFERENCES activator_logs (id) ON DELETE CASCADE,
    call TEXT NOT NULL,
    day TEXT NOT NULL,
    minute INTEGER NOT NULL,
    band TEXT NOT NULL,
    mode TEXT NOT NULL,
    PRIMARY KEY (log, call, day, minute, band, mode)
) WITHOUT ROWID;

-- The files of an application (lists, scanned forms, QSL cards) or of an activator's log. Personal data.
CREATE TABLE award_files (
    id INTEGER PRIMARY KEY,
    application INTEGER REFERENCES award_applications (id) ON DELETE CASCADE,
    log INTEGER REFERENCES activator_logs (id) ON DELETE CASCADE,
    file INTEGER NOT NULL REFERENCES files (id),
    name TEXT NOT NULL,
    UNIQUE (application, file)
);

-- One row: the day, the roll and the settings with which the open applications were last judged.
CREATE TABLE award_review (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    stamp TEXT NOT NULL
);
