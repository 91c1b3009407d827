"""Speed and memory, each beside a peer or a target. `make bench` runs them all."""
