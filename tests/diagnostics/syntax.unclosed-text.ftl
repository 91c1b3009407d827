event a "Pump fails
event `b
