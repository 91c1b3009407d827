import "imported/cycle.ftl"
