-- The member roll. Personal data: it says who belongs to which section.
-- `section` is the four digits, or empty. A member who moved has two rows for that year.
CREATE TABLE members (
    call TEXT NOT NULL,
    year INTEGER NOT NULL,
    section TEXT NOT NULL,
    PRIMARY KEY (call, year, section)
) WITHOUT ROWID;
CREATE INDEX members_year ON members (year);

-- Each edition of a contest's or a season's results, as published.
CREATE TABLE publications (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    scope TEXT NOT NULL,
    number INTEGER NOT NULL,
    published TEXT NOT NULL,
    open_until TEXT NOT NULL,
    who TEXT NOT NULL,
    note TEXT NOT NULL,
    digest TEXT NOT NULL,
    UNIQUE (scope, number)
);

-- An edition's rankings, and its check reports and logs as shown on the site: compressed JSON.
-- Only the part `unmailed` can hold personal data, and it is deleted once the check reports are queued.
CREATE TABLE publication_parts (
    publication INTEGER NOT NULL REFERENCES publications (id),
    part TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (publication, part)
);
