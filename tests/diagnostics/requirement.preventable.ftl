event flood
controllable event no_fuel
gate blackout = flood or no_fuel
require blackout { preventable = true }
