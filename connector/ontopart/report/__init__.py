"""Pages that work offline, and views for notebooks. They are made from plain data."""
