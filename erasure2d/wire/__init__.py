"""Real packets: their headers, the senders, the receiver, and streams of bytes."""
