top no_power
event engine, battery, relay
gate no_power = generator
gate generator = engine or start_signal
gate start_signal = relay or (battery and generator)
