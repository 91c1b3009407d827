event a { p = 0.1 } "Pump"
