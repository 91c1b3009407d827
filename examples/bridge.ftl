# A Wheatstone bridge, which is not a tree (Bukovics and Kun 2023, case c).
# The probabilities, costs and times are made up.
#
#     ┌─ A ─┬─ C ─┐
#   ──┤     E     ├──
#     └─ B ─┴─ D ─┘
top circuit_open

event A "Switch A is open" { p = 0.1, parry_cost = 35, parry_time = 1 }
event B "Switch B is open" { p = 0.1, parry_cost = 20, parry_time = 6 }
event C "Switch C is open" { p = 0.1, parry_cost = 50, parry_time = 2 }
event D "Switch D is open" { p = 0.1, parry_cost = 45, parry_time = 8 }
event E "Switch E is open" { p = 0.1, parry_cost = 5, parry_time = 3 }

gate circuit_open "No current flows" = A and B or C and D or A and E and D or B and E and C
