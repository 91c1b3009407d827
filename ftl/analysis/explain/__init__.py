"""What `ftlc explain` finds out about a tree, an event, a gate or a loop."""
