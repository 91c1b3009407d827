event a { p = histogram(0, 0.5, 0.1, 1, 0.2) }
