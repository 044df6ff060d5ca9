"""What every package may need: files, tables, downloads and progress."""
