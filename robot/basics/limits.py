"""How much input the robot takes. docs/limits.md states each of these."""

MAIL_BYTES = 25 * 1024 * 1024
UNPACKED_BYTES = 100 * 1024 * 1024
UNPACKED_FILES = 500
NESTING_LEVELS = 5
QSOS_PER_FILE = 200_000
LOGS_PER_MAIL = 500

# For all the files of one mail together.
MEGABYTES_PER_MAIL = 32
QSOS_PER_MAIL = 60_000
ROWS_PER_MAIL = 70_000
CELLS_PER_MAIL = 1_000_000
TAGS_PER_MAIL = 2_000_000
DOCUMENTS_PER_MAIL = 100
DOCUMENT_MEGABYTES = 200
"""Of memory, to open one document of a mail."""

# For one sender in one contest.
LOGS_PER_SENDER = 1000
QSOS_PER_SENDER = 100_000
MEGABYTES_PER_SENDER = 20
MEGABYTES_READ_PER_SENDER = 100
"""A file is read again for each log in it."""
