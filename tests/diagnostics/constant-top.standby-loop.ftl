top generator
event engine, relay
standby system generator = engine or start_signal
standby system start_signal = relay or generator
