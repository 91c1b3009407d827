# Two parallel branches, each of two switches in series (Bukovics and Kun 2023, case b).
#
#     ┌─ A ── B ─┐
#   ──┤          ├──
#     └─ C ── D ─┘
top circuit_open

event A "Switch A is open"
event B "Switch B is open"
event C "Switch C is open"
event D "Switch D is open"

gate circuit_open "No current flows" = upper_branch_open and lower_branch_open
gate upper_branch_open = A or B
gate lower_branch_open = C or D
