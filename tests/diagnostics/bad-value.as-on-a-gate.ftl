top generator
event engine, fan
running system generator = engine or cooler as standby
gate cooler = fan or generator
