import "imported/power.ftl"
event grid
