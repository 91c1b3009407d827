top generator
event engine
running system generator = engine and generator
