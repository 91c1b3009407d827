event 水泵, gátszakadás
gate	故障 "冷却水 🔥" = gátszakadás or 水泵 or 阀门
