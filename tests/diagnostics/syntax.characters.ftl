event a, b
gate g = a ∧ b
gate h = a or ​b
event €
