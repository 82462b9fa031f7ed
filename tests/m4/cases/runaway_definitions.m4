define(`hoard', `pushdef(`pile', `text')hoard')hoard
