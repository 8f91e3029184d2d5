"""The process, and what all visitors share: its memory, a cache, and turns at the processor."""
