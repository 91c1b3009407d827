"""IR → Boolean circuits, with loops unfolded. Needs no decision diagram."""
