event grid_lost, flood
controllable event no_fuel
gate blackout = grid_lost and (flood or no_fuel)
