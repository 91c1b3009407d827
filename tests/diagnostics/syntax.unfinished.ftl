event a
gate g = (a or a
gate h = a or
