"""The measurements behind docs/performance.md, which `uv run -m benchmarks` runs."""
