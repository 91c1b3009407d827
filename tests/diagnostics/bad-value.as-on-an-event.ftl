event engine
gate generator = engine as standby
