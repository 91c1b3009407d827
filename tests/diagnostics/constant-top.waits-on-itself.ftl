top generator
event engine
standby system generator = engine or generator
