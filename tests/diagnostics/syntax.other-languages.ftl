event a, b;
gate g = a && b
gate h = !a
// comment
