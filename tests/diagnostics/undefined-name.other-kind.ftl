param rate = 1e-3
template train(power) { event pump { p = power } }
event a { p = a }
gate g = rate or train or b
use train(a) as b
