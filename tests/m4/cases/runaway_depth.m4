define(`unrelated')unrelated
define(`ping', `pong .')define(`pong', `ifelse(1, 1, `ping') .')ping
