top g1
event e
gate g1 = e or g2
gate g2 = e or g3
gate g3 = e or g4
gate g4 = e or g5
gate g5 = e or g6
gate g6 = e or g7
gate g7 = e or g8
gate g8 = e or g9
gate g9 = e or g10
gate g10 = e or g11
gate g11 = e or g12
gate g12 = e or g13
gate g13 = e or g14
gate g14 = e or g15
gate g15 = e or g16
gate g16 = e or g17
gate g17 = e or g18
gate g18 = e or g19
gate g19 = e or g20
gate g20 = e or g1
