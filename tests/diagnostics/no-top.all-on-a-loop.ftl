event engine, fan
running system generator = engine or cooler
running system cooler = fan or generator
