define(PING, 1 + PONG)
define(PONG, 2 * PING)
x = PING
