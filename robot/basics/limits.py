"""How much input the robot takes. docs/limits.md states each of these."""

MAIL_BYTES = 25 * 1024 * 1024
UNPACKED_BYTES = 100 * 1024 * 1024
UNPACKED_FILES = 500
NESTING_LEVELS = 5
QSOS_PER_FILE = 200_000
LOGS_PER_MAIL = 500
