ifdef(`again', `', `define(`again', `include(`runaway_steps_through_include.m4')again')again')
