"""Components that play something back in the browser."""
