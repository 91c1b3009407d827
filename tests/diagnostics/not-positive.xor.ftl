event left, right
gate skew = left xor right
