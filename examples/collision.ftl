# A road collision (Xin, Zhu, Liu and Guo 2022). RECONSTRUCTED.
# The events are from the paper's Table 1, whose symbols are in the comments. Our copy lacks the
# figure with the tree, so this one is a plausible reading of the names and of the chain of causes
# in the text. The paper gives no numbers: every probability and chance is made up.
top collision

event cannot_dodge "No room to dodge" { p = 0.3 }  # X1
event illegal_turn "Illegal turn" { p = 0.004 }  # X2
event no_giving_way "Does not give way" { p = 0.005 }  # X3
event illegal_overtaking "Illegal overtaking" { p = 0.006 }  # X4
event illegal_parking "Illegal parking" { p = 0.01 }  # X5
event thrill_seeking "Driver seeks a thrill" { p = 0.02 }  # X6
event inexperience "Driver lacks experience" { p = 0.08 }  # X7
event short_sight_line "Sight line is too short" { p = 0.05 }  # X8
event poor_skills "Driver has limited skills" { p = 0.05 }  # X9
event brake_failure "Brakes fail" { p = 0.0005 }  # X10
event bad_weather "Rain, snow or fog" { p = 0.15 }  # X11
event poor_lighting "Poor lighting at night" { p = 0.1 }  # X12
event bad_mood "Bad mood" { p = 0.1 }  # X13
event alcohol "Driver has been drinking" { p = 0.01 }  # X14
event illness "Poor health" { p = 0.03 }  # X15
event bad_traffic "Poor road and traffic conditions" { p = 0.2 }  # X16
event worn_brakes "Brakes are worn" { p = 0.02 }  # X17
event no_sleep "Lack of sleep" { p = 0.08 }  # X18
event long_drive "Driving too long" { p = 0.06 }  # X19
event stuffy_cabin "Cabin is hot and stuffy" { p = 0.05 }  # X20

gate collision "Collision" = prob_and(too_close, too_fast, cannot_dodge, chance = 0.4)  # T

gate too_close "Gap is too short" =  # A1
    prob_or(violation @ 0.5, misjudgement @ 0.4, observation_error @ 0.4, handling_error @ 0.3)
gate violation "Traffic rule is broken" =
    illegal_turn or no_giving_way or illegal_overtaking or illegal_parking
gate too_fast "Speed is too high" =  # A2
    prob_or(thrill_seeking @ 0.8, misjudgement @ 0.3, braking_problem)

gate misjudgement "Misjudgement" = prob_or(inexperience @ 0.2, inattention @ 0.3)  # A3
gate observation_error "Observation error" =  # A4
    prob_or(short_sight_line, poor_view, inattention, chance = 0.2)
gate handling_error "Handling error" = prob_or(poor_skills @ 0.3, inattention @ 0.1)  # A5
gate braking_problem "Braking problem" = brake_failure or poor_braking  # A6
gate poor_view "Poor view" = prob_or(bad_weather @ 0.5, poor_lighting @ 0.6)  # A7
gate inattention "Inattention" =  # A8
    prob_or(bad_mood @ 0.1, alcohol @ 0.8, illness @ 0.3, fatigue @ 0.6)
gate poor_braking "Poor braking" = prob_or(worn_brakes @ 0.5, bad_weather @ 0.1)  # A9
gate fatigue "Fatigue" =  # A10
    prob_or(bad_traffic @ 0.1, no_sleep @ 0.7, long_drive @ 0.6, stuffy_cabin @ 0.2)
