template train(param rate) { event pump { p = rate } }
use train() as a
