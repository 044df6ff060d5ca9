"""Measurements behind docs/performance.md. Run them with: uv run -m benchmarks"""
