"""Listed weak or strong points in each format, streamed."""
