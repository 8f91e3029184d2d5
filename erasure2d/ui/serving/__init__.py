"""The process, and what all visitors share: its memory, a cache, turns and jobs in the background."""
