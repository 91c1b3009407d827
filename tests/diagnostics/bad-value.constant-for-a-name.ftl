template guarded(input) { require input { min_order = 2 } }
use guarded(true) as a
