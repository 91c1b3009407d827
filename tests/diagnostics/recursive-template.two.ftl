template a() { use b() as inner }
template b() { use a() as inner }
