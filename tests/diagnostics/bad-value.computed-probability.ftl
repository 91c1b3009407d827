param base = 0.6
event a { p = 2 * base }
