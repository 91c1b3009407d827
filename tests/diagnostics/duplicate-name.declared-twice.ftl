event pump, valve
gate pump = valve
