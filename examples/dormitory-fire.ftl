# Fire in a college dormitory (Xin, Zhu, Liu and Guo 2022). RECONSTRUCTED.
# The events and their probabilities are from the paper's Table 2, whose symbols are in the
# comments. Our copy lacks the figure with the tree, so this one is a plausible reading of the
# names, and the chances are made up. It is not tuned to the paper's 0.98 %.
top dormitory_fire

event smoking "Smoking" { p = 0.02 }  # X1
event alcohol_stove "Alcohol stove" { p = 0.05 }  # X2
event incense "Mosquito incense burns" { p = 0.02 }  # X3
event lightning "Lightning" { p = 0.03 }  # X4
event private_wiring "Wires laid without permission" { p = 0.05 }  # X5
event short_circuit "Short circuit" { p = 0.02 }  # X6
event aged_wiring "Aged wiring" { p = 0.03 }  # X7
event banned_appliance "Banned appliance" { p = 0.06 }  # X8
event poor_appliance "Poorly made appliance" { p = 0.05 }  # X9
event heater "Electric heater" { p = 0.03 }  # X10
event electric_blanket "Electric blanket" { p = 0.03 }  # X11
event hand_warmer "Hand warmer" { p = 0.02 }  # X12
event bedding "Clothes or bedding" { p = 0.02 }  # X13
event books "Books or desk" { p = 0.03 }  # X14
event other_fuel "Other flammable material" { p = 0.02 }  # X15
event alarm_fails "Alarm does not work" { p = 0.05 }  # X16
event noticed_late "Fire is noticed late" { p = 0.03 }  # X17
event panic "Nobody knows what to do" { p = 0.03 }  # X18
event few_extinguishers "Too few extinguishers" { p = 0.05 }  # X19
event few_hydrants "Too few hydrants" { p = 0.01 }  # X20
event sprinklers_misplaced "Sprinklers are badly placed" { p = 0.02 }  # X21
event untrained "Nobody can use an extinguisher" { p = 0.03 }  # X22
event hydrants_dry "Hydrants lack water" { p = 0.03 }  # X23
event sprinklers_fail "Sprinklers fail" { p = 0.02 }  # X24

gate dormitory_fire "Dormitory fire" = on_fire and out_of_control  # T

gate on_fire "A fire starts" = prob_and(fire_source, fuel, chance = 0.6)  # A1
gate fire_source "Source of ignition" = open_flame or electrical  # A3
gate fuel "Something to burn" = bedding or books or other_fuel  # A4
gate open_flame "Open flame" =  # A6
    prob_or(smoking @ 0.5, alcohol_stove @ 0.7, incense @ 0.4, lightning @ 0.1)
gate electrical "Electrical source" = prob_or(wiring @ 0.6, appliances @ 0.4)  # A7
gate wiring "Faulty wiring" = private_wiring or short_circuit or aged_wiring  # A9
gate appliances "Hot appliance" =  # A10
    banned_appliance or poor_appliance or heater or electric_blanket or hand_warmer

gate out_of_control "Fire gets out of control" =  # A2
    prob_or(late_response @ 0.8, equipment_fails @ 0.7)
gate late_response "Response is late" = alarm_fails or noticed_late or panic  # A5
gate equipment_fails "Firefighting equipment does not work" =  # A8
    few_extinguishers or few_hydrants or sprinklers_misplaced or untrained or hydrants_dry
    or sprinklers_fail
