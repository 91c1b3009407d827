event a
gat g = a
system s = a
h = a
