"""Every option: declared once in a group, and parsed once into Settings."""

from ontopart.options.groups import (
    ALL_OPTIONS,
    DATABASE_OPTIONS,
    FILE_OPTIONS,
    FRAME_OPTIONS,
    IMPORT_OPTIONS,
    PARTITION_OPTIONS,
    PROCEDURE_OPTIONS,
    RUN_OPTIONS,
    EngineOptions,
    ExportOptions,
    GraphOptions,
    MatchOptions,
    ReadOptions,
    SelectionOptions,
    WriteOptions,
)
from ontopart.options.settings import Settings

__all__ = [
    "ALL_OPTIONS",
    "DATABASE_OPTIONS",
    "FILE_OPTIONS",
    "FRAME_OPTIONS",
    "IMPORT_OPTIONS",
    "PARTITION_OPTIONS",
    "PROCEDURE_OPTIONS",
    "RUN_OPTIONS",
    "EngineOptions",
    "ExportOptions",
    "GraphOptions",
    "MatchOptions",
    "ReadOptions",
    "SelectionOptions",
    "Settings",
    "WriteOptions",
]
