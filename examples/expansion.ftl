# The worked top-down expansion in Bukovics's Hungarian paper, which gives the events no meaning.
# `ftlc explain examples/expansion.ftl --trace` follows it step by step.
top G1

event E1, E2, E3, E4, E5, E6, E7, E8

gate G1 = G2 and G3
gate G2 = G4 or E2
gate G3 = G5 or E1
gate G4 = G6 or E3
gate G5 = G8 and G9
gate G6 = G7 or E4
gate G7 = G8 and G9
gate G8 = E7 or E8
gate G9 = E5 or E6
