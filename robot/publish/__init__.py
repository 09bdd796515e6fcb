"""Pages, workbooks, maps and certificates."""
