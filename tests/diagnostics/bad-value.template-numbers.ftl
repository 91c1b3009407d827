template clock(mission_time = 1) { event e }
template unit(rate = 1e-3) { event e { rate = rate } }
use unit(rate = true) as a
