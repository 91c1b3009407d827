import std.redundancey
