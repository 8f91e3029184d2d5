"""The flags that several subcommands share, and what they choose."""
