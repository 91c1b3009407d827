event pump { rate = 3e-5/h }
top pump
