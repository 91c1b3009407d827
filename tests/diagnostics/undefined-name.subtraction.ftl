param total = 1
param share = total-1
