"""The Python interface: it parses options, calls a job, and documents both."""
