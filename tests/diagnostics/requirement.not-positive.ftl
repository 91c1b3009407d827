allow negation
controllable event alarm_works
gate missed = not alarm_works
require missed { preventable = true }
