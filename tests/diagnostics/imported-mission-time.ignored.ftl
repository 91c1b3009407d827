import "imported/timed.ftl"
