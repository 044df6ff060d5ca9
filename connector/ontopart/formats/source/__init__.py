"""From a path or URL to text of a known syntax: opened, unpacked, decoded and sniffed."""
