import "imported/power.ftl"
import "imported/backup.ftl"
event e { p = grid_share }
use supply() as a
