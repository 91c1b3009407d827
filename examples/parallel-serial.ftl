# Two branches in series, each of two parallel switches (Bukovics and Kun 2023, case a).
#
#     ┌─ A ─┐   ┌─ B ─┐
#   ──┤     ├───┤     ├──
#     └─ C ─┘   └─ D ─┘
top circuit_open

event A "Switch A is open"
event B "Switch B is open"
event C "Switch C is open"
event D "Switch D is open"

gate circuit_open "No current flows" = left_pair_open or right_pair_open
gate left_pair_open = A and C
gate right_pair_open = B and D
