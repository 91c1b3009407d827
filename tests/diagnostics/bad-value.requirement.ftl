event a
require a { }
require a { min_order = 1.5, preventable = 1 }
