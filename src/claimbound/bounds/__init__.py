"""One subsystem: arrays in, arrays out. Nothing here knows about cases."""
