event a, b
gate g = a adn b
gate h = f(a, b)
gate i = a @ 0.5
