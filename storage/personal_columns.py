"""Every column of every table, classed by the personal data that it can hold. A test keeps it complete.

Calls, locators, sections, times and scores are the public results of a contest: they are `plain`.
"""

from dataclasses import dataclass

_STATION = "station IN their_stations"
_SENDER = "sender IN their_addresses"
_ADDRESS = "address IN their_addresses"


@dataclass(frozen=True)
class Table:
    """The five classes are lists of columns, with spaces between them."""

    plain: str
    addresses: str = ""
    """One mail address. It is emptied wherever it is the person's."""
    texts: str = ""
    """Text or JSON. The person's details are taken out of every row."""
    own: str = ""
    """Like `texts`; but in the person's own rows it is erased, since anything may have been written there."""
    blobs: str = ""
    """Bytes, which robot/upkeep/person/ deals with one by one."""
    theirs: str = ""
    """SQL that picks a person's own rows, from `their_stations`, `_addresses`, `_inbound` and `_outbound`."""
    deleted: bool = False
    """The person's own rows go whole."""

    @property
    def searched(self) -> list[str]:
        return f"{self.addresses} {self.texts} {self.own}".split()


TABLES = {
    "inbox": Table(
        "id desk way arrived size state attempts replays fingerprint screened",
        addresses="sender envelope_sender",
        texts="outcome",
        own="subject message_id",
        theirs="id IN their_inbound",
    ),
    "inbox_raw": Table("id", blobs="raw"),
    "outbox": Table(
        "id reference desk kind language topic cause created expires state attempts next_try "
        "failing_since sent priority delay relay_id",
        addresses="recipient",
        texts="key about",
        own="subject error",
        theirs="id IN their_outbound",
    ),
    "outbox_raw": Table("id", blobs="raw"),
    "files": Table("id", blobs="sha256 data"),
    "jobs": Table("id kind argument generation attempts due", texts="error"),
    "decisions": Table(
        "id desk scope kind at undone_at",
        texts="target who undone_by",
        own="data why undone_why",
        theirs=f"""EXISTS (SELECT 1 FROM their_stations WHERE target = value OR target GLOB value || '[ ,:]*')
            OR json_extract(data, '$.station') IN their_stations
            OR json_extract(data, '$.receipt') IN (SELECT id FROM submissions WHERE {_STATION}
                                                   UNION SELECT id FROM swl_submissions WHERE {_STATION})
            OR json_extract(data, '$.file') IN (SELECT file FROM submissions WHERE {_STATION})
            OR json_extract(data, '$.submission') IN (SELECT id FROM scarpon_submissions WHERE {_SENDER})
            OR json_extract(data, '$.hold') IN (SELECT id FROM holds WHERE {_STATION} OR {_SENDER})""",
    ),
    "notices": Table(
        "id desk scope catalogue urgency posted settled",
        texts="key subject actions",
        own="finding",
        theirs="""key IN (SELECT 'inbound:' || value FROM their_inbound)
                  OR key IN (SELECT 'outbound:' || value FROM their_outbound)
                  OR EXISTS (SELECT 1 FROM json_each(finding, '$.values')
                             WHERE atom IN their_stations OR atom IN their_addresses)""",
    ),
    "addresses_on_file": Table(
        "id desk scope part since by_manager",
        addresses="address",
        texts="station",
        theirs=_ADDRESS,
        deleted=True,
    ),
    "holds": Table(
        "id desk scope part kind item arrived state distrusted",
        addresses="sender",
        texts="station",
        theirs=f"{_STATION} OR {_SENDER}",
    ),
    "submissions": Table(
        "id inbound origin arrived file position amends contest station call band category status reasons "
        "qsos score claimed inert vouched",
        addresses="sender",
        own="file_name changes",
        theirs=f"{_STATION} OR {_SENDER}",
    ),
    "installation": Table("id seed trusted_time restored catching_up"),
    "rulebooks": Table("name reviewed data"),
    "finals": Table("scope since"),
    "results": Table("contest fingerprint announced", blobs="adjudication"),
    "check_reports": Table("contest station band edition digest"),
    "swl_submissions": Table(
        "id inbound arrived file amends contest station locator band status reasons qsos score inert",
        addresses="sender",
        own="file_name",
        theirs=f"{_STATION} OR {_SENDER}",
    ),
    # The sections' ranking, the prizes and the ASC Award are judged by it, so it is exported but kept.
    "members": Table("call year section", theirs="call IN their_stations"),
    "member_addresses": Table(
        "call year", addresses="address", theirs=f"call IN their_stations OR {_ADDRESS}", deleted=True
    ),
    "publications": Table("id scope number published open_until digest", texts="who note"),
    "publication_parts": Table("publication part", blobs="data"),
    "mailboxes": Table("id name uidvalidity last_uid polled error"),
    "mailbox_uids": Table("mailbox uid stored failures"),
    "sascs": Table("code call section first_day last_day", texts="event", theirs="call IN their_stations"),
    "sasc_requests": Table(
        "id language code state",
        addresses="sender",
        own="form",
        theirs=f"{_SENDER} OR upper(json_extract(form, '$.applicant')) IN their_stations",
    ),
    "award_applications": Table(
        "id arrived award call station endorsement listener held replaced_by status level count",
        addresses="sender",
        own="name claims",
        theirs=f"{_STATION} OR (station = '' AND {_SENDER})",
    ),
    "diplomas": Table(
        "id award number application level count codes granted withdrawn",
        theirs=f"application IN (SELECT id FROM award_applications WHERE {_STATION})",
    ),
    "activator_logs": Table("id code arrived qsos late held discarded", addresses="sender", theirs=_SENDER),
    "activator_qsos": Table("log call day minute band mode"),
    "award_files": Table(
        "id application log file",
        texts="name",
        theirs=f"""log IN (SELECT id FROM activator_logs WHERE {_SENDER}) OR application IN
                   (SELECT id FROM award_applications WHERE {_STATION} OR (station = '' AND {_SENDER}))""",
        deleted=True,
    ),
    "award_review": Table("id stamp"),
    "scarpon_submissions": Table(
        "id inbound year arrived amends",
        addresses="sender",
        texts="team",
        own="sheet logs",
        theirs=f"""{_SENDER} OR EXISTS (SELECT 1 FROM json_each(logs)
                                        WHERE json_extract(value, '$.station') IN their_stations)""",
    ),
    "scarpon_files": Table(
        "id submission file kind clean",
        texts="name",
        theirs=f"""submission IN (SELECT id FROM scarpon_submissions WHERE {_SENDER})
                   OR (submission, name) IN (
                       SELECT s.id, json_extract(log.value, '$.name')
                       FROM scarpon_submissions AS s, json_each(s.logs) AS log
                       WHERE json_extract(log.value, '$.station') IN their_stations)""",
        deleted=True,
    ),
    "scarpon_requests": Table(
        "id inbound year arrived state", addresses="sender", own="form", theirs=_SENDER
    ),
    "scarpon_winners": Table("year edition", texts="winners"),
    "stopped": Table("since", addresses="address", theirs=_ADDRESS, deleted=True),
    "reminder_rounds": Table("contest day"),
    "digest_readers": Table(
        "desk sent notice marks pulse", addresses="address", theirs=_ADDRESS, deleted=True
    ),
    "confirmations": Table(
        "id desk kind asked expires state", addresses="address", texts="items", theirs=_ADDRESS
    ),
    "corrections": Table(
        "id scope station language arrived mails answered",
        addresses="address",
        texts="answered_by",
        own="text answer",
        theirs=f"{_STATION} OR {_ADDRESS}",
    ),
    "prize_requests": Table(
        "id scope name is_section prizes language section option source chosen withdrawn",
        addresses="address",
        own="delegate",
        theirs="name IN their_stations",
    ),
}
