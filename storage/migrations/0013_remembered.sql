-- The addresses in the member roll. Personal data: `address`.
CREATE TABLE member_addresses (
    call TEXT NOT NULL,
    year INTEGER NOT NULL,
    address TEXT NOT NULL,
    PRIMARY KEY (call, year, address)
);
CREATE INDEX addresses_on_file_station ON addresses_on_file (station);

-- The held mail failed DMARC, so nobody was asked about it.
ALTER TABLE holds ADD COLUMN distrusted INTEGER NOT NULL DEFAULT 0;
CREATE INDEX holds_sender ON holds (sender, station);

-- These find a station's newest versions without reading the older ones. The expression is the tier of
-- `precedence` in rules/trofei/entries.py, and storage/submissions.py repeats it.
CREATE INDEX submissions_newest ON submissions (contest, station, id) WHERE NOT inert;
CREATE INDEX submissions_best ON submissions (
    contest, station, band,
    CASE WHEN origin = 'check-only' THEN 0
         WHEN status = 'rejected' AND instr(reasons, '"qso-dates"') THEN 1 WHEN status = 'rejected' THEN 2
         WHEN status = 'control' AND (NOT instr(reasons, '"requested"') OR instr(reasons, '"late"')) THEN 3
         ELSE 4 END,
    arrived, id
) WHERE NOT inert;
