"""SQLite: the migrations, and all the SQL there is."""
