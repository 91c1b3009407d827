event a { parry_cost = -5 }
event b { parry_cost = 1 / 0 }
