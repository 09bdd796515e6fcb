"""SQLite: the migrations, and all the SQL there is."""

from rules import _forward
from storage import _moves

_forward.install({}, _moves.NAMES)
